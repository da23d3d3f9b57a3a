"""Compiles the engine and the controllers with mypyc: all of them, or none.

With no C compiler, or when compiling fails, the same files run interpreted.
TEXSIM_COMPILE=0 skips compiling, and TEXSIM_COMPILE=1 makes a failure an error.
"""

import compileall
import os
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

COMPILED_PACKAGES = ("texsim/engine", "texsim/control")
GROUP = "texsim._engine"
SWITCH = os.environ.get("TEXSIM_COMPILE", "")
ON_ALL_CORES = "-flto=auto"
"""The engine is one C file, so that its modules are optimised together. With this, gcc shares out
the work on it."""
BUILDS_NOTHING = {"egg_info", "dist_info", "sdist"}

# The build has none of the run-time packages, and needs the types of none.
MYPY_OPTIONS = [
    "--config-file=",
    "--follow-imports=silent",
    "--ignore-missing-imports",
    "--no-site-packages",
]


def give_up(reason: object) -> None:
    if SWITCH == "1":
        sys.exit(f"texsim: the engine could not be compiled: {reason}")
    print(f"texsim: the engine will run interpreted: {reason}", file=sys.stderr)


def remove_binaries(root: Path) -> None:
    """Delete what an earlier build left under `root`, since a binary hides its source file."""
    stems = [f"{package}/**/*" for package in COMPILED_PACKAGES] + [GROUP.replace(".", "/") + "*"]
    for pattern in (stem + suffix for stem in stems for suffix in (".so", ".pyd")):
        for binary in list(root.glob(pattern)):
            binary.unlink()


def extensions() -> list[Extension]:
    if SWITCH == "0" or BUILDS_NOTHING.intersection(sys.argv):
        return []
    sources = sorted(
        source.as_posix()
        for package in COMPILED_PACKAGES
        for source in Path(package).rglob("*.py")
        if source.name != "__init__.py"
    )
    try:
        from mypyc.build import mypycify

        return mypycify([*MYPY_OPTIONS, *sources], opt_level="3", debug_level="0", group_name=GROUP)
    except (Exception, SystemExit) as error:
        give_up(f"mypyc failed ({error})")
        return []


class OptionalBuild(build_ext):
    """Makes the extensions optional as a group.

    Each module is a stub that loads one shared library. Were each optional on its own, the stubs
    could outlive a library that failed, and the package would not import.
    """

    def run(self) -> None:
        in_place = self.inplace
        try:
            super().run()
        except Exception as error:
            remove_binaries(Path(self.build_lib))
            if in_place:
                remove_binaries(Path())
            self.extensions = []
            give_up(error)

    def build_extensions(self) -> None:
        if sys.platform == "linux" and self._accepts(ON_ALL_CORES):
            for library in (each for each in self.extensions if each.name.startswith(GROUP)):
                library.extra_compile_args = [*library.extra_compile_args, ON_ALL_CORES]
                library.extra_link_args = [*library.extra_link_args, ON_ALL_CORES]
            self.parallel = self.parallel or True
        super().build_extensions()

    def _accepts(self, flag: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "trial.c")
            source.write_text("int trial(void) { return 0; }\n")
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=[flag])
                self.compiler.link_shared_object(objects, "trial.so", folder, extra_postargs=[flag])
            except Exception:
                return False
        return True

    def build_extension(self, extension: Extension) -> None:
        if self.compiler.compiler_type != "msvc":
            # Fused multiply-adds would round differently from the interpreter, and a new
            # compiler's new warning is no reason to run slowly.
            flags = [flag for flag in extension.extra_compile_args if flag != "-Werror"]
            extension.extra_compile_args = [*flags, "-ffp-contract=off"]
        super().build_extension(extension)


for earlier_build in Path("build").glob("lib*"):
    remove_binaries(earlier_build)
if "editable_wheel" in sys.argv:
    remove_binaries(Path())
    # Where Python may not write bytecode, every command would spend 0.2 s on making it again.
    for package in ("texsim", "geopro", "replay"):
        compileall.compile_dir(package, quiet=2)

setup(ext_modules=extensions(), cmdclass={"build_ext": OptionalBuild})
