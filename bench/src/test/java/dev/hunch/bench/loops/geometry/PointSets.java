package dev.hunch.bench.loops.geometry;

import static org.junit.jupiter.api.Named.named;

import dev.hunch.bench.TestData;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.input.InputFile;
import dev.hunch.bench.input.Points;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Inputs for the tests of both algorithms. */
final class PointSets {
  static final String AWKWARD = "dev.hunch.bench.loops.geometry.PointSets#awkward";
  static final String PUBLIC = "dev.hunch.bench.loops.geometry.PointSets#publicNames";

  private PointSets() {}

  static Stream<Named<Points>> awkward() {
    Points disc = Distribution.DISC.draw(14);
    return Stream.of(
        named("triangle", of(3, i -> i, i -> i * i)),
        named("disc", Distribution.DISC.draw(500)),
        named("square", Distribution.SQUARE.draw(500)),
        named("Kuzmin", Distribution.KUZMIN.draw(500)),
        named("grid", of(144, i -> i % 12, i -> Math.floorDiv(i, 12))),
        named("repeats", of(300, i -> i % 5, i -> i % 7)),
        named(
            "signed zeros", of(40, i -> i % 2 == 0 ? -0.0 : i % 3, i -> i % 5 == 0 ? -0.0 : i % 4)),
        named(
            "circle",
            of(100, i -> Math.cos(Math.TAU * i / 100), i -> Math.sin(Math.TAU * i / 100))),
        named("line and one point", of(100, i -> i, i -> i == 70 ? 1 : 0)),
        named("nearly a line", of(100, i -> 0.1 * i, i -> 0.3 * i)),
        named("underflow", of(14, i -> 1e-160 * disc.x(i), i -> 1e-160 * disc.y(i))),
        named("overflow", of(14, i -> 1e308 * disc.x(i), i -> 1e308 * disc.y(i))));
  }

  static Stream<String> publicNames() {
    return Stream.of(
        "usa13509.tsp",
        "d18512.tsp",
        "issue13.json",
        "robustness1.json",
        "robustness2.json",
        "ukraine.json");
  }

  static Points read(String name) throws BadFileException {
    return ((Points) InputFile.read(TestData.path("points/" + name))).shuffled();
  }

  static Points of(int count, IntToDoubleFunction x, IntToDoubleFunction y) {
    var points = new Points.Builder(count);
    for (int i = 0; i < count; i++) {
      points.add(x.applyAsDouble(i), y.applyAsDouble(i));
    }
    return points.build("for a test").shuffled();
  }
}
