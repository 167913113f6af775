"""CMake refuses compilers and libraries that are too old, and names the remedy."""

import subprocess

import pytest


@pytest.fixture
def configure(root, tmp_path):
    def run(before="", after=""):
        (tmp_path / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.22)\nproject(old NONE)\n"
            f'set(CMAKE_FIND_ROOT_PATH "{tmp_path}")\nset(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)\n'
            f'set(CMAKE_PREFIX_PATH "{tmp_path}")\nset(ENV{{PKG_CONFIG_LIBDIR}} "{tmp_path}")\n'
            'set(ENV{PKG_CONFIG_PATH} "")\n'
            f'{before}\ninclude("{root}/cmake/OldestVersions.cmake")\n{after}\n')
        done = subprocess.run(["cmake", "-G", "Ninja", "-S", tmp_path, "-B", tmp_path / "build"],
                              capture_output=True, text=True)
        return done.stderr if done.returncode else None

    return run


@pytest.mark.parametrize("compiler, old, enough, remedy", [
    ("GNU", "10.5.0", "11.1.0", "--conda"), ("Clang", "13.0.1", "14.0.0", "--conda"),
    ("AppleClang", "13.1.6", "14.0.0", "Command Line Tools")])
def test_an_old_compiler(configure, compiler, old, enough, remedy):
    settings = f"set(CMAKE_CXX_COMPILER_ID {compiler})\nset(CMAKE_CXX_COMPILER_VERSION %s)"
    refusal = configure(settings % old)
    assert f"found {old}" in refusal and remedy in refusal
    assert configure(settings % enough) is None


def test_an_old_tbb(configure, tmp_path):
    def install(version):
        (tmp_path / "TBBConfig.cmake").touch()
        (tmp_path / "TBBConfigVersion.cmake").write_text(
            f"set(PACKAGE_VERSION {version})\n"
            "if(PACKAGE_VERSION VERSION_GREATER_EQUAL PACKAGE_FIND_VERSION)\n"
            "set(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()\n")
        return configure(after="drumbench_find_tbb()")

    assert "found none" in configure(after="drumbench_find_tbb()")
    refusal = install("2020.3")
    assert "oneTBB 2021.1 or later, and found 2020.3" in refusal and "--conda" in refusal
    assert install("2021.5.0") is None


def test_an_old_hwloc(configure, tmp_path):
    def install(version):
        (tmp_path / "hwloc.pc").write_text(f"Name: hwloc\nDescription: -\nVersion: {version}\n")
        return configure(after="drumbench_find_hwloc()")

    refusal = install("2.2.0")
    assert "hwloc 2.4 or later, and found 2.2.0" in refusal and "--conda" in refusal
    assert install("2.4.1") is None
