"""The generated homes' tariff and neighbourhood group. The generator has one kind of home, so all are alike."""

from pathlib import Path


def member_name(home: int) -> str:
    return f"GEN{home + 1:06d}"


def write_raw(folder: Path, homes: int) -> None:
    rows = "".join(f"{member_name(home)},Std,Affluent\n" for home in range(homes))
    (folder / "generated-households.csv").write_bytes(f"LCLid,stdorToU,Acorn_grouped\n{rows}".encode())
