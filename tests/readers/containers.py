"""Small files of each container besides text and .xlsx, made in memory."""

import io
import zipfile
from xml.sax.saxutils import escape

from cgt_gui.readers.source import SourceFile


def zipped(name, parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in parts.items():
            archive.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED)
    return SourceFile(name, data.getvalue())


def _is_number(cell):
    return isinstance(cell, int | float)


def _marked_up(rows, row_tag, cell_of):
    """A cell or a row that starts with "<" is markup already."""

    def written(item, write):
        return item if isinstance(item, str) and item.startswith("<") else write(item)

    def line(row):
        return f"<{row_tag}>{''.join(written(cell, cell_of) for cell in row)}</{row_tag}>"

    return "".join(written(row, line) for row in rows)


def ods(rows, prologue=""):
    def cell_of(cell):
        about = f'o:value-type="float" o:value="{cell}"' if _is_number(cell) else ""
        return f"<t:table-cell {about}><x:p>{escape(str(cell))}</x:p></t:table-cell>"

    content = (
        f'{prologue}<o:document-content xmlns:o="o" xmlns:t="t" xmlns:x="x"><o:body><o:spreadsheet>'
        f'<t:table t:name="Sheet1">{_marked_up(rows, "t:table-row", cell_of)}</t:table>'
        "</o:spreadsheet></o:body></o:document-content>"
    )
    return zipped("run.ods", {"content.xml": content, "META-INF/manifest.xml": "<m/>"})


def excel_2003(rows, prologue=""):
    def cell_of(cell):
        kind = "Number" if _is_number(cell) else "String"
        return f'<Cell><Data ss:Type="{kind}">{escape(str(cell))}</Data></Cell>'

    content = (
        f'<?xml version="1.0"?>{prologue}<Workbook xmlns:ss="s"><Styles><Style ss:ID="padded">'
        '<NumberFormat ss:Format="00000"/></Style></Styles><Worksheet ss:Name="Sheet1">'
        f"<Table>{_marked_up(rows, 'Row', cell_of)}</Table></Worksheet></Workbook>"
    )
    return SourceFile("run.xls", content.encode())


def web_page(rows, prologue=""):
    cells = _marked_up(rows, "tr", lambda cell: f"<td>{escape(str(cell))}</td>")
    head = "<head><title>Run</title><style>td {color: red}</style></head>"
    return SourceFile("run.xls", f"{prologue}<html>{head}<table>{cells}</table></html>".encode())


def rdml(reactions, plate="<rows>8</rows><columns>12</columns>", prologue=""):
    """`reactions` maps each number to its sample, and to what its target N has."""
    written = "".join(
        f'<react id="{number}"><sample id="{sample}"/><data><tar id="N"/>{data}'
        "<adp><cyc>1</cyc><fluor>31.5</fluor></adp></data></react>"
        for number, (sample, data) in reactions.items()
    )
    content = (
        f'{prologue}<rdml version="1.2"><sample id="Water"><type>ntc</type></sample>'
        '<target id="N"/><experiment id="Monday"><run id="Run 1">'
        f"<pcrFormat>{plate}</pcrFormat>{written}</run></experiment></rdml>"
    )
    return zipped("run.rdml", {"rdml_data.xml": content})


def eds(cts, plate_type=None):
    """`cts` maps each well's number, from 0, to its Ct."""
    lines = ["Session Name\t", "Well\tSample Name\tDetector\tTask\tCt\tAvg Ct"]
    for number, ct in cts.items():
        lines += [
            f"{number}\tK{number}x\tN\tTarget\t{ct}\t",
            "Rn values\t5.1\t5.2\t5.3\t5.4\t5.5\t6",
        ]
    parts = {"apldbio/sds/analysis_result.txt": "\n".join(lines) + "\n"}
    if plate_type:
        parts["apldbio/sds/experiment.xml"] = f"<E><PlateTypeID>{plate_type}</PlateTypeID></E>"
    return zipped("run.eds", parts)
