package dev.retc.internal.cli;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Aligned columns, for a person. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  Table row(Object... cells) {
    rows.add(Arrays.stream(cells).map(Table::text).toList());
    return this;
  }

  /** Adds a line that names the rows below it. */
  Table heading(String text) {
    return row(text);
  }

  private static String text(Object cell) {
    return cell instanceof Double number ? Numbers.brief(number) : Words.printable(cell.toString());
  }

  List<List<String>> rows() {
    return rows;
  }

  void print(PrintWriter out) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      // A row's last cell may run on without widening its column.
      for (int i = 0; i < row.size() - 1; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(row.size() == 1 ? "" : "  ");
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i))
            .append(" ".repeat(Math.max(0, widths[i] - row.get(i).length()) + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
