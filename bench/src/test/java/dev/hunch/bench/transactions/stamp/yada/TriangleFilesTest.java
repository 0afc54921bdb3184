package dev.hunch.bench.transactions.stamp.yada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.bench.input.BadFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the texts of files here, a slash ends a line. */
class TriangleFilesTest {
  @TempDir Path directory;

  @BeforeEach
  void writeASquare() throws IOException {
    write("node", "# a square/4 2 0 1/1 0 0 1/2 1 0 1 # corner//3 1 1 1/4 0 1 1");
    write("ele", "2 3 0/1 1 2 3/2 1 4 3");
    write("poly", "0 2 0 1/2 1/1 1 2 1/2 3 1 0/0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"m", "m.", "m.node", "m.poly"})
  void takesUnlistedBoundaryEdgesAsSegments(String name) throws BadFileException {
    Mesh mesh = read(name);
    assertThat(mesh.triangles()).hasSize(2);
    assertThat(mesh.segments()).hasSize(5);
  }

  @Test
  void numbersFromZero() throws IOException, BadFileException {
    write("node", "3 2 0 0/0 0 0/1 1 0/2 0 1");
    write("ele", "1 3 0/0 0 1 2");
    write("poly", "0 2 0 0/0 0");
    assertThat(read("m").elements()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "node | ''                      | 1: the file ends before the header",
        "node | 4 3 0 0                 | 1: the dimension must be 2",
        "node | 4 2/1 0 0               | 2: the file ends before the last vertex",
        "node | 4 2/1 0 0/3 1 1         | 3: expected vertex 2, not 3",
        "node | 4 2/1 nan 0             | 2: the x coordinate must be between",
        "node | 3 2/1 0 0/2 1 0/3 1 1/4 | 5: there are more vertices than the header says",
        "node | 3 2 0 0/1 1 234.5 7     | 2: unexpected '7' after the fields",
        "ele  | -1 3                    | 1: the triangle count must be from 1",
        "ele  | 1 6                     | 1: a triangle must have 3 nodes",
        "ele  | 1 3/1 1 2 5             | 2: there is no vertex 5",
        "ele  | 1 3/1 1 2 2             | 2: the triangle's corners lie on one line",
        "ele  | 2 3/1 1 2 3/2 1 2 4     | 3: the triangle overlaps an earlier one",
        "poly | 4 2 0 0                 | 1: this lists vertices of its own",
        "poly | 0 2/1/1 2 4             | 3: the segment is not an edge of any triangle",
        "poly | 0 2/1/1 1 2/2 2 3       | 4: unexpected '2' after the hole count"
      })
  void blamesTheLine(String extension, String text, String message) throws IOException {
    write(extension, text);
    assertThatThrownBy(() -> read("m"))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining("m." + extension + ":" + message);
  }

  @Test
  void namesAMissingFile() throws IOException {
    Files.delete(directory.resolve("m.ele"));
    assertThatThrownBy(() -> read("m")).hasMessageEndingWith("m.ele: no such file");
  }

  private Mesh read(String name) throws BadFileException {
    return TriangleFiles.read(directory.resolve(name).toString());
  }

  private void write(String extension, String text) throws IOException {
    Files.writeString(directory.resolve("m." + extension), text.replace('/', '\n'));
  }
}
