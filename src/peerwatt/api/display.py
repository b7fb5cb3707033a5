"""What a notebook shows. All text is escaped, since users name the members and the markets."""

from html import escape

import pandas as pd


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def table(rows: pd.DataFrame) -> str:
    def number(value: float) -> str:
        return f"{round(value, 2) + 0.0:,.2f}"  # Adding zero turns -0.0 into 0.0.

    return rows.to_html(index=False, escape=True, float_format=number, na_rep="", max_rows=30, border=0)


def warnings_of(notes: pd.DataFrame) -> str:
    warned = notes[notes.kind == "warning"]
    return "".join(paragraph(f"Warning: {note.file}: {note.text}.") for note in warned.itertuples())
