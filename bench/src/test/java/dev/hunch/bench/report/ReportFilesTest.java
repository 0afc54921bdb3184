package dev.hunch.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import dev.hunch.bench.machine.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

class ReportFilesTest {
  private static final String PAGE = "report.html";
  private static final String CHART = "speed-up.svg";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<script>f()</script>",
        "\"><img src=x>",
        "</title></svg><!--",
        "]]>&amp;&",
        "%s %1$d $1 \\",
        "größe 点 😀"
      })
  void namesStayText(String name) throws Exception {
    writeNamingEverything("plain");
    List<String> pageElements = elements(PAGE);
    List<String> chartElements = elements(CHART);

    ReportData data = writeNamingEverything(name);
    assertThat(elements(PAGE)).isEqualTo(pageElements);
    assertThat(elements(CHART)).isEqualTo(chartElements);
    assertThat(select(PAGE, "//tbody/tr/th")).isEqualTo(name);
    assertThat(select(CHART, "//g/text")).isEqualTo(name);
    assertThat(csv().getFirst().get("source")).isEqualTo(name);
    assertThat(new Gson().fromJson(read("results.json"), ReportData.class)).isEqualTo(data);
  }

  @Test
  void charactersThatXmlForbidsAreReplaced() throws Exception {
    writeNamingEverything("a\0\033\uD800\uFFFFz");
    String shown = "a" + "\uFFFD".repeat(4) + "z";
    assertThat(select(CHART, "//g/text")).isEqualTo(shown);
    assertThat(select(PAGE, "//bdi")).isEqualTo(shown);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"=1+1", "+1", "-1", "@SUM(A1)", "  =1", "\t=1", "\r=1", "a\n=1", "a;=1", "a;\"=1"})
  void noCellStartsAFormula(String name) throws IOException {
    writeNamingEverything(name);
    CSVRecord row = csv().getFirst();
    assertThat(row.toList()).noneMatch(cell -> cell.matches("(?s)(.*[;\t\r\n])?[\\s\"]*[-+=@].*"));
    assertThat(row.get("source").replace("'", "")).isEqualTo(name);
    assertThat(row.get("hunchOverPlain")).isEqualTo("2.0");
  }

  @Test
  void aLossIsAsLongAsTheSameGain() throws Exception {
    write("data", List.of(row("wins", 4, true), row("loses", 0.25, true)));
    double gainStart = number("//g/rect[@class='gain']/@x");
    double lossLength = number("//g/rect[@class='loss']/@width");
    assertThat(lossLength).isPositive().isEqualTo(number("//g/rect[@class='gain']/@width"));
    assertThat(number("//g/rect[@class='loss']/@x") + lossLength).isCloseTo(gainStart, within(0.2));
    assertThat(select(PAGE, "//ul"))
        .contains("1.00× the speed of the plain loop", "0.50× the speed of the hand", "in 1 of 2");
    assertThat(select(PAGE, "//td[@class='bad']")).isEqualTo("0.25×");
  }

  @Test
  void extremeRatiosStayInsideTheChart() throws Exception {
    write("data", List.of(row("wins", 300, true), row("loses", 0.0004, true)));
    assertThat(select(CHART, "count(//g/rect[@x < 200 or @x + @width > /svg/@width])"))
        .isEqualTo("0");
    assertThat(read(CHART)).contains("300.00×", "0.00040×");
  }

  @Test
  void aWrongResultShowsInEveryFile() throws IOException {
    write("data", List.of(row("wrong", 2, false)));
    assertThat(read(PAGE)).contains("DIFFERENT", "element 7").doesNotContain("bit for bit");
    assertThat(read(CHART)).contains("wrong DIFFERENT");
    assertThat(csv().getFirst().get("identical")).isEqualTo("false");
    assertThat(read("results.json")).contains("\"identical\": false");
  }

  @Test
  void thePageLoadsAndRunsNothing() throws Exception {
    writeNamingEverything("plain");
    assertThat(select(PAGE, "count(//svg)")).isEqualTo("2");
    assertThat(select(PAGE, "count(//script | //@src | //@href)")).isEqualTo("0");
    assertThat(read(PAGE)).doesNotContain("url(", "@import");
  }

  private ReportData writeNamingEverything(String name) throws IOException {
    return write(name, List.of(row(name, 2, true)));
  }

  private ReportData write(String name, List<Row> rows) throws IOException {
    var machine = new Machine(name, 2, 1 << 30, name, name, 1 << 30, name, List.of(name), name);
    var data =
        new ReportData(name, 2, name, name, List.of(name), machine, rows, Map.of(name, name));
    new ReportFiles(directory).write(data);
    return data;
  }

  /** Its hand-parallel version is twice as fast as the plain one. */
  private static Row row(String name, double speedUp, boolean identical) {
    String difference = identical ? "" : "element 7";
    return new Row(
        name,
        name,
        1e6,
        null,
        5e5,
        1e6 / speedUp,
        2.0,
        speedUp,
        null,
        speedUp / 2,
        0.5,
        1,
        64,
        false,
        identical,
        difference,
        name);
  }

  private String read(String file) throws IOException {
    return Files.readString(directory.resolve(file));
  }

  private List<CSVRecord> csv() throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (var parser = format.parse(Files.newBufferedReader(directory.resolve("results.csv")))) {
      return parser.getRecords();
    }
  }

  private Document parse(String file) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(directory.resolve(file).toFile());
  }

  private String select(String file, String xpath) throws Exception {
    return XPathFactory.newInstance().newXPath().evaluate(xpath, parse(file));
  }

  private double number(String xpath) throws Exception {
    return Double.parseDouble(select(CHART, xpath));
  }

  /** Returns each element's name and its number of attributes. */
  private List<String> elements(String file) throws Exception {
    NodeList all = parse(file).getElementsByTagName("*");
    return IntStream.range(0, all.getLength())
        .mapToObj(all::item)
        .map(element -> element.getNodeName() + " " + element.getAttributes().getLength())
        .toList();
  }
}
