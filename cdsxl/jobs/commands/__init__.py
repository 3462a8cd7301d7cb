"""What `cdsxl strip` and `cdsxl book` calculate."""
