"""Readers of users' meshes: Abaqus and CalculiX decks, Gmsh's files, and VTU files."""
