"""What the readers of Common Cartridges and Moodle backups share."""
