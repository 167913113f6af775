"""Files that VTK, gsd, LIGGGHTS and YADE write themselves. Each must give the frames of the same CSV."""

import itertools
import json
import locale
import re
import shutil
import subprocess

import pytest

numpy = pytest.importorskip("numpy")
COUNT = 300


@pytest.fixture(autouse=True)
def keep_locale():
    """VTK changes it, and with it how other tests decode text."""
    before = locale.setlocale(locale.LC_ALL)
    yield
    locale.setlocale(locale.LC_ALL, before)


def spheres(seed):
    """Ids, centres and radii that single precision holds exactly."""
    random = numpy.random.default_rng(seed)
    return (random.permutation(COUNT) + 5, random.integers(0, 640, (COUNT, 3)) / 64,
            random.integers(16, 48, COUNT) / 64)


@pytest.fixture
def hash_of(drumbench):
    return lambda *words: json.loads(drumbench("info", *words, "--json").stdout)["workload_hash"]


@pytest.fixture
def expected(hash_of, tmp_path):
    def of(*frames):
        rows = [f"{index},{i},{x},{y},{z},{r}\n" for index, frame in enumerate(frames)
                for i, (x, y, z), r in zip(*frame)]
        (tmp_path / "expected.csv").write_text("frame,id,x,y,z,radius\n" + "".join(rows))
        return hash_of(tmp_path / "expected.csv")

    return of


def write_vtk(path, frame, settings=(), names=("id", "radius"), types=("i8", "f8")):
    """`settings` are calls on the writer."""
    core, model, legacy, xml, support = (
        pytest.importorskip(f"vtkmodules.{name}")
        for name in ("vtkCommonCore", "vtkCommonDataModel", "vtkIOLegacy", "vtkIOXML", "util.numpy_support"))
    ids, centres, sizes = frame
    data = model.vtkUnstructuredGrid() if path.suffix == ".vtu" else model.vtkPolyData()
    data.SetPoints(core.vtkPoints())
    data.GetPoints().SetData(support.numpy_to_vtk(centres.astype(types[1]), deep=True))
    for name, values in [("v", centres), (names[0], ids.astype(types[0])),
                         (names[1], sizes.astype(types[1]))]:
        array = support.numpy_to_vtk(values, deep=True)
        array.SetName(name)
        data.GetPointData().AddArray(array)
    writer = {".vtk": legacy.vtkPolyDataWriter, ".vtp": xml.vtkXMLPolyDataWriter,
              ".vtu": xml.vtkXMLUnstructuredGridWriter}[path.suffix]()
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    for call, *arguments in settings:
        getattr(writer, call)(*arguments)
    assert writer.Write() == 1
    return path


@pytest.mark.parametrize("suffix", [".vtp", ".vtu"])
@pytest.mark.parametrize("mode", ["Ascii", "Binary", "Appended", "Raw"])
def test_xml_in_every_encoding(hash_of, expected, tmp_path, suffix, mode):
    right = expected(spheres(1))
    for packer, order, header in itertools.product(["None", "ZLib", "LZ4", "LZMA"], ["Big", "Little"],
                                                   [32, 64]):
        settings = [("SetDataModeTo" + mode.replace("Raw", "Appended"),),
                    ("SetEncodeAppendedData", mode != "Raw"),
                    ("SetCompressorTypeTo" + packer,), (f"SetByteOrderTo{order}Endian",),
                    ("SetHeaderType", header), ("SetBlockSize", 1200)]
        assert hash_of(write_vtk(tmp_path / f"bed{suffix}", spheres(1), settings)) == right, settings


@pytest.mark.parametrize("name, settings", [
    ("bed.vtk", [("SetFileTypeToBinary",)]), ("bed.vtk", [("SetFileTypeToBinary",), ("SetFileVersion", 42)]),
    ("bed.vtu", []),
])
def test_arrays_of_any_type_and_letter_case(hash_of, expected, tmp_path, name, settings):
    ids, centres, radii = frame = spheres(2)
    for types in itertools.product(["i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"], ["f4", "f8"]):
        path = write_vtk(tmp_path / name, (ids, centres, 2 * radii), settings, ("ID", "Diameter"), types)
        assert hash_of(path) == expected(frame), types


def test_other_arrays_are_named_by_columns(drumbench, hash_of, expected, tmp_path):
    path = write_vtk(tmp_path / "bed.vtk", spheres(3), names=("tag", "grain size"))
    assert "'tag'" in drumbench("info", path, status=2).stderr
    assert hash_of(path, "--columns", "id=tag,radius=grain size") == expected(spheres(3))


def test_a_series_goes_by_number_and_a_collection_by_time(hash_of, expected, tmp_path):
    for step in (9, 10, 100):
        write_vtk(tmp_path / f"bed_{step}.vtu", spheres(step))
    assert hash_of(tmp_path / "bed_*.vtu") == expected(spheres(9), spheres(10), spheres(100))
    entries = "".join(f'<DataSet timestep="{time}" file="bed_{step}.vtu"/>'
                      for time, step in [("10", 9), ("2e-1", 100), ("9", 10)])
    (tmp_path / "bed.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{entries}</Collection></VTKFile>')
    assert hash_of(tmp_path / "bed.pvd") == expected(spheres(100), spheres(10), spheres(9))


@pytest.mark.parametrize("name",
                         ["ascii.vtk", "binary.vtk", "ascii.vtu", "base64.vtu", "raw.vtu", "two_frames.gsd"])
def test_a_cut_off_file_is_refused(drumbench, root, tmp_path, name):
    whole = (root / "tests/formats/data/arrays" / name).read_bytes()
    for size in (len(whole) // 3, len(whole) // 2, len(whole) - 30):
        (tmp_path / name).write_bytes(whole[:size])
        message = drumbench("info", tmp_path / name, status=2).stderr
        assert name in message and "cut off" in message, size


def test_a_declared_size_past_the_limit_is_refused(drumbench, root, tmp_path):
    for name, count in [("ascii.vtk", "POINTS 4"), ("ascii.vtu", 'NumberOfPoints="4')]:
        text = (root / "tests/formats/data/arrays" / name).read_text()
        (tmp_path / name).write_text(text.replace(count, count + "000000000000"))
        assert "--max-boxes" in drumbench("info", tmp_path / name, status=2).stderr


def test_no_entity_is_expanded(drumbench, root, tmp_path):
    (tmp_path / "count").write_text("4")
    text = (root / "tests/formats/data/arrays/ascii.vtu").read_text().partition("<VTKFile")[2]
    for entity in ['"4"', f'SYSTEM "file://{tmp_path}/count"']:
        head = f'<?xml version="1.0"?>\n<!DOCTYPE VTKFile [<!ENTITY n {entity}>]>\n<VTKFile'
        (tmp_path / "bed.vtu").write_text(head + text.replace('Points="4"', 'Points="&n;"'))
        assert "'&n;'" in drumbench("info", tmp_path / "bed.vtu", status=2).stderr


def test_gsd_has_a_tilted_cell_and_repeats_what_a_frame_leaves_out(hash_of, tmp_path):
    hoomd = pytest.importorskip("gsd.hoomd")
    radii = spheres(0)[2]
    text = ""
    with hoomd.open(str(tmp_path / "bed.gsd"), "w" if hasattr(hoomd, "Frame") else "wb") as file:
        for step in range(3):
            frame = (getattr(hoomd, "Frame", None) or hoomd.Snapshot)()
            frame.configuration.step, frame.configuration.box = step, [10, 12, 16, step / 4, 0.125, 0]
            frame.particles.N, frame.particles.diameter = COUNT, 2 * radii
            frame.particles.position = spheres(step)[1]
            file.append(frame)
            text += f'{COUNT}\nLattice="10 0 0 {3 * step} 12 0 2 0 16" Properties=pos:R:3:radius:R:1\n'
            text += "".join(f"{x} {y} {z} {r}\n" for (x, y, z), r in zip(spheres(step)[1], radii))
    (tmp_path / "bed.xyz").write_text(text)
    assert hash_of(tmp_path / "bed.gsd") == hash_of(tmp_path / "bed.xyz")


@pytest.mark.parametrize("header, columns", [
    ("#format id_x_y_z_r", "i\tx\ty\tz\tr"), ("#format x_y_z_r", "x\ty\tz\tr"), ("X,Y,Z,R", "x,y,z,r"),
    ('"Point ID","radius","Points:0","Points:1","Points:2"', "i,r,x,y,z"),
    ("Points_0,Points_1,Points_2,Radius", "x,y,z,r"),
])
def test_tables_of_yade_and_paraview(hash_of, expected, tmp_path, header, columns):
    ids, centres, radii = spheres(4)
    frame = (ids if "i" in columns else range(COUNT), centres, radii)
    row = re.sub("[a-z]", r"{\g<0>}", columns)
    rows = [row.format(i=i, x=x, y=y, z=z, r=r) for i, (x, y, z), r in zip(*frame)]
    (tmp_path / "table").write_text("\n".join([header, *rows]) + "\n")
    assert hash_of(tmp_path / "table") == expected(frame)


@pytest.mark.parametrize("command, script, recipe_from, pattern", [
    (["liggghts", "-in"], "liggghts/vtk_pour.in", "\ndump ", "bed_*.vtp"),
    (["yade", "-n", "-x"], "yade/vtk_pour.py", "\nO.engines += ", "bed-spheres.*.vtu"),
], ids=["liggghts", "yade"])
def test_the_manuals_recipe_records_every_step(drumbench, root, tmp_path, command, script, recipe_from,
                                               pattern):
    text = (root / "examples" / script).read_text()
    assert text[text.index(recipe_from):] in (root / "docs/trajectories.md").read_text()
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    subprocess.run([*command, root / "examples" / script], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL)
    info = json.loads(drumbench("info", tmp_path / pattern, "--json").stdout)
    assert (info["boxes"], info["dimension"], info["warnings"]) == (125, 3, [])
    assert info["frames"] >= 1000 and info["pairs_per_box"] > 0.3
