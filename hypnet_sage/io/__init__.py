"""
What comes in and goes out. Nothing here knows what a surface is.

- ``given/``: matrices, vertices, pairings, permutations and words, as users give them
- ``formats/``: files, from text to plain data and back
- ``plot/``: pictures, from arrays
- ``viewer/``: a picture that moves, as one HTML page, from arrays
"""
