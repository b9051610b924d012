"""Saves the rows of rows.json as a workbook in each way that these libraries have."""

import json

import openpyxl
import xlsxwriter

with open("rows.json", encoding="utf-8") as file:
    rows = json.load(file)

for name, streams in [("openpyxl", False), ("openpyxl-streamed", True)]:
    book = openpyxl.Workbook(write_only=streams)
    sheet = book.create_sheet("Rows")
    for row in rows:
        sheet.append(row)
    book.save(f"{name}.xlsx")

for name, streams in [("xlsxwriter", False), ("xlsxwriter-streamed", True)]:
    with xlsxwriter.Workbook(f"{name}.xlsx", {"constant_memory": streams}) as book:
        sheet = book.add_worksheet("Rows")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
