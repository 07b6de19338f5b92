"""Flat pictures: PNG and SVG."""
