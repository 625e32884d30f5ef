"""Turns the front end's sources into the files that a browser loads.

The build hook runs this file before the package is installed, so it imports only the standard
library. It calls esbuild's native binary, which needs no Node.
"""

import shutil
import subprocess
from pathlib import Path

# The packages whose code, font or figures end up in the site.
_SHIPPED = (
    *("preact", "d3-array", "d3-color", "d3-format", "d3-interpolate", "d3-path", "d3-scale"),
    *("d3-shape", "d3-time", "d3-time-format", "internmap", "topojson-client", "datamaps"),
    *("country-flag-icons", "@fontsource-variable/source-sans-3"),
)


def find_esbuild(frontend: Path) -> Path | None:
    binaries = frontend.glob("node_modules/@esbuild/*/**/esbuild*")
    return next((path for path in binaries if path.is_file()), None)


def bundle(frontend: Path, out: Path) -> None:
    """Write `assets/`, whose names change with their content, and `flags/`, of every country."""
    packages = frontend / "node_modules"
    command = [
        str(find_esbuild(frontend)),
        *("app=src/main.tsx", "app=styles/app.css", "logo=src/shell/logo.svg"),
        *("--bundle", "--minify", "--format=esm", "--target=es2022", "--log-level=warning"),
        *("--loader:.woff2=file", "--loader:.svg=copy"),
        *("--entry-names=[name]-[hash]", "--asset-names=[name]-[hash]"),
        f"--outdir={out.resolve() / 'assets'}",
    ]
    subprocess.run(command, cwd=frontend, check=True)

    (out / "flags").mkdir(exist_ok=True)
    for flag in (packages / "country-flag-icons/3x2").glob("??.svg"):
        shutil.copyfile(flag, out / "flags" / flag.name.lower())

    licences = (
        f"{name}\n\n{(packages / name / 'LICENSE').read_text(encoding='utf-8')}"
        for name in _SHIPPED
    )
    (out / "licences.txt").write_text("\n\n".join(licences), encoding="utf-8")
