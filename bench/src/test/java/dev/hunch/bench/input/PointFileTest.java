package dev.hunch.bench.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the texts, a tilde ends a line and a backtick is a double quote. */
class PointFileTest {
  private static final double[] SAMPLE = {1.5, -2, 1234.25, 0, 3, 0.125};

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5,-2~1234.25,0~3,0.125",
        "x,y~1.5, -2~~1234.25, 0,~,,~3, 1.25e-1~",
        "a,b\r1.5,-2\r1234.25,0\r3,.125\r",
        "1.5\t-2~1234.25\t0~3\t0.125",
        "  1.5   -2~1234.25 0~3 0.125",
        "1,5 -2~1234,25 0~3 0,125",
        "1,5;-2~1.234,25;0~3;0,125",
        "sep=;~X;Y~1,5;\u22122~1\u00a0234,25;0~3;0,125",
        "x|y~1.5|-2~1'234.25|0~3|0.125",
        "`x`,`y`~`1,5`,`-2`~`1234,25`,`0`~`3`,`0,125`",
        "x,y~1.5,-2~`1,234.25`,0~x,y~3,0.125",
        "Survey of 2024~# by x, y~id,Lat (deg),name,Longitude~7,-2,`a,"
            + " b`,1.5~8,0,`c~d`,1234.25~9,0.125,,3",
        "1,1.5,-2~2,1234.25,0~3,3,0.125",
        "name,x,y~,[m],[m]~#1,1.5,-2~ # a note~#2,1234.25,0~#3,3,0.125",
        "a,1.5,-2~b,1234.25,0~c,3,0.125",
        ",0,1~7,1.5,-2~9,1234.25,0~4,3,0.125",
        ",0,1~0,1.5,-2~1,1234.25,0~,0,1~0,3,0.125",
        "1,5;a;-2,0~1234,25;b;0,0~3,0;c;0,125",
        "a,b,1.5,-2~x,y,1234.25,0~c,d,3,0.125",
        ",2023,2024~0,1.5,-2~1,1234.25,0~2,3,0.125",
        "1.5,-2~# gauge, `old~1234.25,0~  # gauge` again~3,0.125",
        "`# sites, all`,~1.5,-2~#7,7~1234.25,0~3,0.125",
        "fill,x,y~red,1.5,-2~#00ff7f,1234.25,0~# red,8,8~`#top`,3,0.125",
        "#a,1.5,-2~#b,1234.25,0~#c,3,0.125",
        "# y x z~-2 1.5 9~0 1234.25 9~0.125 3 9",
        "#,y,x~5,-2,1.5~6,0,1234.25~8,0.125,3",
        "Year;2024;Sites;3~x;y~1,5;-2~1234,25;0~3;0,125",
        "1.5,-2,from 1 to 2~1234.25,0,from 3 to 4~3,0.125,5` nail",
        "0.15D+01 -0.2D+01~1234.25 0.0-100~3 0.125",
        "{`coordinates`: [[1.5, -2, 9, 60], [1234.25, 0, null, 61, 5], [3, 0.125]]}",
        "[[1.5, -2], [1234.25, 0], [3, 1.25e-1]]",
        "// sample~[[`1.5`, `-2`],~[1234.25, 0,],~[3, 0.125],~]",
        "[1.5, -2]~[1234.25, 0]~[3, 0.125]",
        "{`n`: 3, `points`: [{`y`: -2, `x`: 1.5}, {`X`: 1234.25, `Y`: 0, `id`: [1]}, {`lon`: 3,"
            + " `lat`: 0.125}]}",
        "{`bbox`: [0, 0, 9, 9], `features`: [{`geometry`: null}, {`geometry`: {`coordinates`:"
            + " [[1.5, -2, 9], [1234.25, 0], [3, 0.125]]}}]}",
        "NAME : a~DIMENSION : 3~NODE_COORD_SECTION~1 1.5 -2~ 2\t1234.25 0~3 3 1.25e-1~EOF",
        "dimension: 3~node_coord_section~1 1.5 -2~2 1234.25 0~3 3 0.125~~DEMAND_SECTION~1 0",
        "DIMENSION:3~EDGE_WEIGHT_SECTION~4 5 6~DISPLAY_DATA_SECTION~1 1.5 -2~2 1234.25 0~3 3 0.125"
      })
  void readsTheSamePoints(String text) throws Exception {
    assertThat(coordinates(write(text))).containsExactly(SAMPLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      textBlock =
          """
          1,5,2,5~3,5,4,5 => 1 => 4 columns hold numbers
          1.5,2,7~3,4,7~5,6,7 => 1 => 3 columns hold numbers
          x,y~1,2~1,5,2,5 => 3 => the row has 4 cells, not 2
          x,y,lon,lat~1,2,3,4 => 1 => several columns
          x;y~1,234;5 => 2 => '1,234' is ambiguous
          x;y~1.234;5 => 2 => '1.234' is ambiguous
          1,5;2~3.5;4 => 2 => '3.5' does not go with the decimal comma
          x,y~1,2~~3, => 4 => the y coordinate is missing
          1,oops~3,4~5,6 => 1 => the y coordinate 'oops' is not a number
          x,y~1,2~NaN,4 => 3 => 'NaN' is not a number
          1,2~1e999,4 => 2 => beyond the range
          1,2~`3,4~5,6 => 2 => never closed
          #DIV/0!,2~3,4 => 1 => '#DIV/0!' is not a number
          name,x,y~a,1,2~b,3,4~Total,4,6 => 4 => looks like a summary
          x,y,name~1,2,a~3,4,b~4,6,Total => 4 => looks like a summary
          0,1~5,6~7,8 => 1 => '0,1' may be a header or a point
          0,1,2~1,5,6~2,7,8~3,9,9 => 1 => may be a header or a point
          2023,2024~1.5,2.5~3.5,4.5~5.5,6.5 => 1 => may be a header or a point
          7,8~x,y~1,2 => 1 => '7,8' may be a title or a point
          id,x,y~1,5,6~#2,7,8 => 3 => '#2' may begin a point or a comment
          x,y,note~1,2,`~3,4,`~5,6,c => 2 => holds what looks like a row
          1;2~3,4~5,6 => 1 => '1;2' is not a number
          NaN,NaN~1,2~3,4 => 1 => 'NaN' is not a number
          5,,7~2,4,6~9,3,1 => 1 => 3 columns hold numbers
          [{`coordinates`: [1, 2]}, {`coordinates`: `3 4`}] => 1 => the keys x and y
          ~ => 1 => the file is empty
          hello => 1 => no line has two numbers
          [[1, 2],~[3]] => 2 => a number for x and one for y
          [[1, 2, 3]] => 1 => more than two numbers
          [1, 2, 3, 4] => 1 => more than two numbers
          [[1, 2], null, [3, 4]] => 1 => is null
          [[1, NaN]] => 1 => 'NaN' is not a number
          [{`x`: 1}] => 1 => the keys x and y
          [{`a`: 1, `b`: 2}] => 1 => the keys x and y
          [[1, 2],~[3, 4 => 2 => cut short
          [[1, 2] [3, 4]] => 1 => this is not JSON
          DIMENSION: 3~NODE_COORD_SECTION~1 1 2 => 3 => DIMENSION is 3, but there are 1
          NODE_COORD_SECTION~1 1 2 3 => 2 => must lie in a plane
          NODE_COORD_SECTION~1 1 inf => 2 => must be finite
          NODE_COORD_SECTION~1 1 2~b 3 4 => 3 => unexpected 'B'
          EDGE_WEIGHT_TYPE: EXPLICIT~EDGE_WEIGHT_SECTION~1 2 => 3 => no coordinates
          """)
  void namesTheLineAndTheCause(String text, int line, String cause) throws IOException {
    Path path = write(text);
    assertThatThrownBy(() -> InputFile.read(path))
        .isInstanceOf(BadFileException.class)
        .hasMessageStartingWith(path + ":" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", "x,y", "{`points`: []}"})
  void refusesAFileWithoutPoints(String text) throws IOException {
    Path path = write(text);
    assertThatThrownBy(() -> InputFile.read(path)).hasMessageEndingWith("holds no points");
  }

  @Test
  void readsALongCompressedLineInUtf16() throws Exception {
    Path path = directory.resolve("points");
    try (var out = new GZIPOutputStream(Files.newOutputStream(path))) {
      out.write(("[" + "[1, 2], ".repeat(150_000) + "[3, 4]]").getBytes(UTF_16));
    }
    assertThat(coordinates(path)).hasSize(300_002).endsWith(1, 2, 3, 4);
  }

  @Test
  void readsPastTheRowsThatDecideTheFormat() throws Exception {
    assertThat(coordinates(write("1;2~".repeat(5000) + "3,5;4"))).hasSize(10_002).endsWith(3.5, 4);
  }

  @Test
  void countsFeaturesWithoutGeometry() throws Exception {
    assertThat(InputFile.read(write("[{`geometry`: null}, {`geometry`: {`coordinates`: [1, 2]}}]")))
        .hasToString("1 point from JSON (features without geometry: 1)");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(
        directory.resolve("points"), text.replace('~', '\n').replace('`', '"'));
  }

  private static double[] coordinates(Path path) throws BadFileException {
    Points points = (Points) InputFile.read(path);
    return IntStream.range(0, points.count())
        .boxed()
        .flatMapToDouble(p -> DoubleStream.of(points.x(p), points.y(p)))
        .toArray();
  }
}
