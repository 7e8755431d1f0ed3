package dev.whittle.io.csv;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Zip files and workbooks for tests, the latter with only the parts that ECMA-376 requires. */
public final class SmallArchives {
  private static final String MAIN =
      " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private SmallArchives() {}

  public static byte[] zip(Map<String, String> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(0);
      for (String name : new TreeSet<>(members.keySet())) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(members.get(name).getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /**
   * Sheets in order of name. A cell is a number, which is shown rounded, a date, text, or "" for
   * none.
   */
  public static byte[] workbook(boolean from1904, Map<String, List<List<Object>>> sheets)
      throws IOException {
    Map<String, String> parts = new TreeMap<>();
    StringBuilder listed = new StringBuilder();
    StringBuilder related = new StringBuilder();
    for (String name : new TreeSet<>(sheets.keySet())) {
      int id = parts.size() + 1;
      listed.append("<sheet name='%s' sheetId='%d' r:id='r%2$d'/>".formatted(name, id));
      related.append(
          "<Relationship Id='r%d' Type='%s/worksheet' Target='worksheets/sheet%1$d.xml'/>"
              .formatted(id, RELATIONS));
      parts.put("xl/worksheets/sheet" + id + ".xml", sheet(sheets.get(name), from1904));
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='%1$sstyles+xml'/></Types>"
            .formatted(TYPE));
    parts.put(
        "xl/workbook.xml",
        "<workbook%s xmlns:r='%s'><workbookPr date1904='%d'/><sheets>%s</sheets></workbook>"
            .formatted(MAIN, RELATIONS, from1904 ? 1 : 0, listed));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet"
            + MAIN
            + "><cellXfs><xf numFmtId='1'/><xf numFmtId='14'/></cellXfs></styleSheet>");
    return zip(parts);
  }

  private static String sheet(List<List<Object>> rows, boolean from1904) {
    StringBuilder xml = new StringBuilder("<worksheet" + MAIN + "><sheetData>");
    for (int r = 0; r < rows.size(); r++) {
      xml.append("<row r='%d'>".formatted(r + 1));
      for (int c = 0; c < rows.get(r).size(); c++) {
        Object cell = rows.get(r).get(c);
        String start = "<c r='" + (char) ('A' + c) + (r + 1) + "'";
        if (cell instanceof LocalDate date) {
          xml.append(
              start
                  + " s='1'><v>"
                  + (date.toEpochDay() + (from1904 ? 24_107 : 25_569))
                  + "</v></c>");
        } else if (cell instanceof Number) {
          xml.append(start + " s='0'><v>" + cell + "</v></c>");
        } else if (!cell.equals("")) {
          xml.append(start + " t='inlineStr'><is><t>" + cell + "</t></is></c>");
        }
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }
}
