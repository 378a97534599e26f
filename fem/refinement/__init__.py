"""Series of ever finer meshes, and the error of the values read from them."""
