"""
A picture that moves: one HTML page, made from arrays. ``doc/viewer.md`` is the user's guide.

- ``viewer``: the object that users get, and the assembly of its page
- ``options``: the options of ``view()``
- ``scene``: what is shown, as plain data
- ``encoding``: a scene with its names, labels and colours, as the JSON that the page reads
- ``page/``: the HTML, the style and the scripts; ``page/main.js`` says which script does what
"""
