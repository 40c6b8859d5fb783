"""
Meshes of triangles in the plane, in the formats that ParaView, MeshLab and meshio open.

They are for other programs, so nothing here reads them. The writers are our own, because meshio's
leave a triangle's data out of a PLY file, and most of them cannot write to an open file.
"""

import base64
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_TITLE = "hypnet mesh, version 1: a fundamental domain in the Poincare disk"
_ROWS_AT_ONCE = 16384
_VTK_TRIANGLE = 5  # VTK's number for this type of cell


class PlaneMesh(NamedTuple):
    """
    Vertices, triangles, and named arrays of integers or doubles.

    Such an array has a row for each vertex or each triangle, and may have several columns.
    """

    vertices: NDArray[np.complex128]
    triangles: NDArray[np.intp]
    vertex_data: Mapping[str, NDArray[Any]]
    triangle_data: Mapping[str, NDArray[Any]]

    def coordinates(self) -> NDArray[np.float64]:
        """Return a row x, y, 0 for each vertex."""
        z = self.vertices
        return np.column_stack([z.real, z.imag, np.zeros(len(z))])


def _is_integral(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "i"


def _c_type(array: NDArray[Any]) -> str:
    return "int" if _is_integral(array) else "double"


def _width(array: NDArray[Any]) -> int:
    return array.size // len(array)


def _binary(array: NDArray[Any], byte_order: str) -> bytes:
    """Return the bytes of an array. The darts of a net are numbered by 32-bit integers."""
    return array.astype(byte_order + ("i4" if _is_integral(array) else "f8")).tobytes()


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _rows(prefix: str, arrays: Sequence[NDArray[Any]]) -> Iterator[bytes]:
    """Yield the rows of some arrays side by side, with all the digits that a double needs."""
    columns = [column for array in arrays for column in array.reshape(len(array), -1).T]
    template = prefix + " ".join(["{!r}"] * len(columns)) + "\n"
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        pieces = (column[start : start + _ROWS_AT_ONCE].tolist() for column in columns)
        yield "".join(map(template.format, *pieces)).encode()


def _off(mesh: PlaneMesh) -> Iterator[bytes]:
    yield _lines("OFF", f"# {_TITLE}", f"{len(mesh.vertices)} {len(mesh.triangles)} 0")
    yield from _rows("", [mesh.coordinates()])
    yield from _rows("3 ", [mesh.triangles])


def _obj(mesh: PlaneMesh) -> Iterator[bytes]:
    yield _lines(f"# {_TITLE}")
    yield from _rows("v ", [mesh.coordinates()])
    yield from _rows("f ", [mesh.triangles + 1])


def _ply_properties(data: Mapping[str, NDArray[Any]]) -> Iterator[str]:
    """Yield a property for each column, since few readers take a list other than the corners."""
    for name, array in data.items():
        names = [name] if array.ndim == 1 else [f"{name}_{k}" for k in range(_width(array))]
        yield from (f"property {_c_type(array)} {column}" for column in names)


def _ply(mesh: PlaneMesh) -> Iterator[bytes]:
    """Yield the text form of PLY. In the binary form, meshio misreads a triangle's data."""
    yield _lines(
        "ply",
        "format ascii 1.0",
        f"comment {_TITLE}",
        f"element vertex {len(mesh.vertices)}",
        *(f"property double {axis}" for axis in "xyz"),
        *_ply_properties(mesh.vertex_data),
        f"element face {len(mesh.triangles)}",
        "property list uchar int vertex_indices",
        *_ply_properties(mesh.triangle_data),
        "end_header",
    )
    yield from _rows("", [mesh.coordinates(), *mesh.vertex_data.values()])
    yield from _rows("3 ", [mesh.triangles, *mesh.triangle_data.values()])


def _vtk_block(heading: str, array: NDArray[Any]) -> bytes:
    return _lines(heading) + _binary(array, ">") + b"\n"


def _vtk_fields(heading: str, data: Mapping[str, NDArray[Any]]) -> Iterator[bytes]:
    yield _lines(heading, f"FIELD FieldData {len(data)}")
    for name, array in data.items():
        yield _vtk_block(f"{name} {_width(array)} {len(array)} {_c_type(array)}", array)


def _vtk(mesh: PlaneMesh) -> Iterator[bytes]:
    """Yield VTK's legacy format, in binary."""
    count = len(mesh.triangles)
    cells = np.column_stack([np.full(count, 3), mesh.triangles])
    yield _lines("# vtk DataFile Version 4.2", _TITLE, "BINARY", "DATASET UNSTRUCTURED_GRID")
    yield _vtk_block(f"POINTS {len(mesh.vertices)} double", mesh.coordinates())
    yield _vtk_block(f"CELLS {count} {cells.size}", cells)
    yield _vtk_block(f"CELL_TYPES {count}", np.full(count, _VTK_TRIANGLE))
    yield from _vtk_fields(f"POINT_DATA {len(mesh.vertices)}", mesh.vertex_data)
    yield from _vtk_fields(f"CELL_DATA {count}", mesh.triangle_data)


def _vtu_section(tag: str, data: Mapping[str, NDArray[Any]]) -> Iterator[bytes]:
    yield _lines(f"<{tag}>")
    for name, array in data.items():
        kind = "Int32" if _is_integral(array) else "Float64"
        width = f' NumberOfComponents="{_width(array)}"' if array.ndim > 1 else ""
        content = _binary(array, "<")
        yield _lines(f'<DataArray type="{kind}" Name="{name}"{width} format="binary">')
        yield base64.b64encode(len(content).to_bytes(8, "little") + content)
        yield _lines("", "</DataArray>")
    yield _lines(f"</{tag}>")


def _vtu(mesh: PlaneMesh) -> Iterator[bytes]:
    """Yield VTK's XML format for an unstructured grid, with the arrays in base 64."""
    count = len(mesh.triangles)
    cells = {
        "connectivity": mesh.triangles.ravel(),
        "offsets": 3 * np.arange(1, count + 1),
        "types": np.full(count, _VTK_TRIANGLE),
    }
    yield _lines(
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian"'
        ' header_type="UInt64">',
        f"<!-- {_TITLE} -->",
        "<UnstructuredGrid>",
        f'<Piece NumberOfPoints="{len(mesh.vertices)}" NumberOfCells="{count}">',
    )
    yield from _vtu_section("Points", {"Points": mesh.coordinates()})
    yield from _vtu_section("Cells", cells)
    yield from _vtu_section("PointData", mesh.vertex_data)
    yield from _vtu_section("CellData", mesh.triangle_data)
    yield _lines("</Piece>", "</UnstructuredGrid>", "</VTKFile>")


MESH_FORMATS: dict[str, Callable[[PlaneMesh], Iterator[bytes]]] = {
    ".obj": _obj,
    ".off": _off,
    ".ply": _ply,
    ".vtk": _vtk,
    ".vtu": _vtu,
}
"""For each ending of a file's name, the function that yields the file's content."""
