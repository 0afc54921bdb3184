package dev.hunch.bench.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Collects a command's output as paragraphs with blank lines between them. */
public final class Page {
  private final StringBuilder text = new StringBuilder();

  public void line(String line) {
    text.append(line).append(System.lineSeparator());
  }

  public void paragraph(List<String> lines) {
    line("");
    lines.forEach(this::line);
  }

  /** Adds a titled list, unless it is empty. */
  public void notes(String title, Map<String, String> byName) {
    if (byName.isEmpty()) {
      return;
    }
    List<String> lines = new ArrayList<>(List.of(title + ":"));
    byName.forEach((name, note) -> lines.add("  " + name + ": " + note));
    paragraph(lines);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
