"""Prints the GL that a backend gives, as JSON: `python probe.py egl|osmesa`. Without one it fails.

VTK takes a second to load and crashes where there is no GL. This needs only the standard library.
"""

import json
import sys
from contextlib import suppress
from ctypes import CDLL, CFUNCTYPE, byref, c_char_p, c_int, c_uint, c_void_p, create_string_buffer
from typing import Any

_GL_RENDERER, _GL_UNSIGNED_BYTE = 0x1F01, 0x1401
_EGL_DEVICE, _EGL_OPENGL_API, _EGL_NONE = 0x313F, 0x30A2, 0x3038
_EGL_CONFIG = (0x3033, 1, 0x3040, 8, _EGL_NONE)
"""Off screen, for desktop OpenGL."""
_EGL_CONTEXT = (0x3098, 3, 0x30FB, 2, _EGL_NONE)
"""Version 3.2, which VTK needs."""
_MOST_DEVICES = 16
_SOFTWARE = ("llvmpipe", "softpipe", "swrast", "swiftshader")


def _numbers(values: tuple[int, ...]) -> Any:
    return (c_int * len(values))(*values)


def _function(look_up: Any, name: str, result: Any, *arguments: Any) -> Any:
    look_up.restype = c_void_p
    address = look_up(name.encode())
    if not address:
        raise OSError(f"{name} is missing")
    return CFUNCTYPE(result, *arguments)(address)


def _renderer(look_up: Any) -> str:
    return (_function(look_up, "glGetString", c_char_p, c_uint)(_GL_RENDERER) or b"").decode(errors="replace")


def _egl() -> dict[int, str]:
    egl = CDLL("libEGL.so.1")
    egl.eglCreateContext.restype = c_void_p
    look_up = egl.eglGetProcAddress
    devices, count = (c_void_p * _MOST_DEVICES)(), c_int()
    _function(look_up, "eglQueryDevicesEXT", c_uint, c_int, c_void_p, c_void_p)(
        _MOST_DEVICES, devices, byref(count)
    )
    display_of = _function(look_up, "eglGetPlatformDisplayEXT", c_void_p, c_uint, c_void_p, c_void_p)
    renderers = {}
    for index in range(count.value):
        display = c_void_p(display_of(_EGL_DEVICE, devices[index], None))
        config, configs = c_void_p(), c_int()
        if (
            egl.eglInitialize(display, None, None)
            and egl.eglBindAPI(_EGL_OPENGL_API)
            and egl.eglChooseConfig(display, _numbers(_EGL_CONFIG), byref(config), 1, byref(configs))
            and configs.value
            and (context := egl.eglCreateContext(display, config, None, _numbers(_EGL_CONTEXT)))
            and egl.eglMakeCurrent(display, None, None, c_void_p(context))
        ):
            renderers[index] = _renderer(look_up)
            egl.eglMakeCurrent(display, None, None, None)
    return renderers


def _osmesa() -> dict[int, str]:
    for name in ("libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so"):
        with suppress(OSError):
            mesa = CDLL(name)
            mesa.OSMesaCreateContext.restype = c_void_p
            context, pixel = c_void_p(mesa.OSMesaCreateContext(0x1908, None)), create_string_buffer(4)
            if context and mesa.OSMesaMakeCurrent(context, pixel, _GL_UNSIGNED_BYTE, 1, 1):
                return {0: _renderer(mesa.OSMesaGetProcAddress)}
    return {}


def _best(renderers: dict[int, str]) -> dict[str, Any]:
    """A GPU if there is one."""
    software, device = min(
        (any(word in name.lower() for word in _SOFTWARE), index) for index, name in renderers.items()
    )
    return {"device": device, "renderer": renderers[device], "software": software}


if __name__ == "__main__":
    print(json.dumps(_best(_egl() if sys.argv[1] == "egl" else _osmesa())))
