"""Has LibreOffice write ../data/libreoffice_formats.ods: a format, a number, and the two joined."""

import subprocess
import tempfile
from pathlib import Path

import openpyxl

CASES = {
    '[<0.5]"<0.5";0.00': (0.17, 0.5, -1),
    '[<0.5]"<"0.00;0.00': (0.25, 2),
    '[<1]"<1";[>100]">100";0.0': (0, 25, 250),
    '[=0]"ND";0.0': (0, -2),
    '0.00;-0.00;"n.d."': (0, -1.234, 1.234),
    '0.0;"<"0.0': (-0.5, 0),
    '0.0;"BDL"': (-1,),
    '0.0;-0.0;"-"': (0,),
    "0.0;-0.0;;@": (0, 1),
    '"<0.5"': (0.25,),
    r"\<\ General": (2,),
    '"ND ("0.0")"': (0.5,),
    '0.0" U"': (0.5,),
    '0.000"° S"': (29.5,),
    '0.0 "mg/kg; dry"': (26.9,),
    "0.00E+00": (26.9,),
    "# ?/?": (1.5,),
    "#,##0.00;[Red](#,##0.00)": (-3000,),
    r'_(* #,##0.00_);_(* \(#,##0.00\);_(* "-"??_);_(@_)': (0, 5),
    ";;;": (7,),
    "0.0%": (0.07,),
    '"<"0.0%': (0.005,),
    "d-mmm": (45570,),
    "mmm-yy": (44105,),
    "yyyy-mm-dd hh:mm": (45365.5,),
}

if __name__ == "__main__":
    book = openpyxl.Workbook()
    for code, values in CASES.items():
        for value in values:
            book.active.append([code, value, value])
            book.active.cell(book.active.max_row, 3).number_format = code
    with tempfile.TemporaryDirectory() as folder:
        book.save(path := Path(folder) / "libreoffice_formats.xlsx")
        data = Path(__file__).parents[1] / "data"
        command = ["soffice", "--headless", "--convert-to", "ods", "--outdir", data, path]
        subprocess.run(command, check=True)
