package dev.hunch.sources;

import dev.hunch.testing.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Draws the source of a class with one loop body, of one or two statements. */
final class Generator {
  private static final String CLASS =
      """
      import static java.lang.foreign.ValueLayout.*;
      import dev.hunch.*;
      import dev.hunch.sources.*;
      import java.lang.foreign.MemorySegment;
      import java.util.*;

      public class SELF implements java.util.function.Function<World, Object> {
        MEMBERS
        public Object apply(World w) {
          SELF self = this;
          SET_UP
          return WRAPPER(TYPE) OPENING
            BODY
          });
        }
      }
      """;

  /** Where a statement goes: a member of the class, set-up before the loop, and the loop's part. */
  private record Place(String member, String setUp, String call) {}

  private static final Place INLINE = new Place("", "", "{ CODE }");

  private static final List<Place> ELSEWHERE =
      List.of(
          new Place("private void m#(PARAMS) throws Exception { CODE }", "", "m#(ARGS);"),
          new Place("static void m#(PARAMS) throws Exception { OUTSIDE }", "", "m#(ARGS);"),
          new Place(
              "void m#(int depth, PARAMS) throws Exception {"
                  + " if (depth > 0) m#(depth - 1, ARGS); else { CODE } }",
              "",
              "m#(2, ARGS);"),
          new Place(
              "interface D# { default void m(PARAMS) throws Exception { OUTSIDE } }",
              "D# d# = new D#() {};",
              "d#.m(ARGS);"),
          new Place(
              "static class N# { N#(PARAMS) throws Exception { OUTSIDE } }", "", "new N#(ARGS);"),
          new Place(
              "interface F# { void m(INDEX) throws Exception; }",
              "F# f# = (INDEX) -> { CODE };",
              "f#.m(AT);"),
          new Place(
              "interface F# { void m(INDEX) throws Exception; }",
              "F# f# = new F#() { public void m(INDEX) throws Exception { OUTSIDE } };",
              "f#.m(AT);"),
          new Place(
              "interface R# { void m() throws Exception; }",
              "",
              "R# r# = () -> { CODE }; r#.m();"));

  /** One seed in so many makes a program for a {@link Shortcut}. They take turns. */
  private static final int SEEDS_PER_SHORTCUT = 6;

  private final Dice dice;
  private final Shortcut shortcut;
  private final Form form;
  private final Names names;
  private final String name;

  private Generator(long seed) {
    dice = new Dice(seed);
    Shortcut[] shortcuts = Shortcut.values();
    int turn = Math.floorMod(seed, SEEDS_PER_SHORTCUT * shortcuts.length);
    shortcut = turn < shortcuts.length ? shortcuts[turn] : null;
    if (shortcut == null) {
      form = dice.pick(Form.INT, Form.INT, Form.LONG, Form.WHILE, dice.pickFrom(Form.LOOPS));
    } else {
      form = shortcut == Shortcut.HALVES ? Form.HALVES : dice.pick(Form.INT, Form.LONG, Form.WHILE);
    }
    names = new Names(dice);
    name = "Loop" + Long.toHexString(seed);
  }

  static Source draw(long seed) {
    Generator generator = new Generator(seed);
    Shortcut shortcut = generator.shortcut;
    boolean sound = shortcut == null ? generator.dice.oneIn(2) : !generator.dice.oneIn(4);
    Sharing sharing =
        shortcut != null || generator.dice.oneIn(2) ? null : generator.dice.pick(Sharing.values());
    String text = generator.classOf(generator.statements(sound, sharing));
    return new Source(seed, generator.name, generator.form, sound, sharing, shortcut, text);
  }

  private List<String> statements(boolean sound, Sharing sharing) {
    int flaws = sound ? 0 : dice.pick(1, 1, 1, 2);
    while (true) {
      Grammar grammar = new Grammar(dice, flaws, form.overrides(dice));
      List<String> statements = new ArrayList<>();
      for (int number = 0, count = dice.pick(1, 1, 2); number < count; number++) {
        statements.add(grammar.statement(number, start(number, sharing)));
      }
      if (grammar.flawsLeft() == 0) {
        return statements;
      }
    }
  }

  /** In a body that shares memory, a second statement may do so in any way, or not at all. */
  private String start(int number, Sharing sharing) {
    if (shortcut != null) {
      return number == 0
          ? dice.pickFrom(Shortcut.SURROUNDINGS).replace("SHORTCUT", shortcut.rule)
          : shortcut.companion;
    }
    if (sharing == null || (number > 0 && dice.oneIn(2))) {
      return "$statement";
    }
    Sharing way = number == 0 ? sharing : dice.pick(Sharing.values());
    return dice.pickFrom(Sharing.SURROUNDINGS).replace("SHARING", way.rule);
  }

  private String classOf(List<String> statements) {
    List<String> members = new ArrayList<>();
    List<String> setUp = new ArrayList<>();
    List<String> body = new ArrayList<>();
    for (int number = 0; number < statements.size(); number++) {
      String code = names.bind(statements.get(number));
      Place place = dice.oneIn(2) ? INLINE : dice.pickFrom(ELSEWHERE);
      members.add(fill(place.member(), number, code));
      setUp.add(fill(place.setUp(), number, code));
      body.add(fill(place.call(), number, code));
    }
    if (form == Form.WHILE) {
      String stop = names.bind(dice.pick("i != last", "marks[i] == 0", "i < to - 5"));
      if (dice.oneIn(3)) {
        body.addFirst("if (!(" + stop + ")) return false;");
        stop = "true";
      }
      body.add("return " + stop + ";");
    }
    members.add(form == Form.HALVES ? Recursion.MEMBERS : "");
    members.addAll(0, names.fields);
    setUp.addAll(0, names.setUp);
    return CLASS
        .replace("MEMBERS", lines(members, 2))
        .replace("SET_UP", lines(setUp, 4))
        .replace("WRAPPER", form == Form.HALVES ? "recursionOf(w, " : "(")
        .replace("TYPE", form.type)
        .replace("OPENING", form.opening)
        .replace("BODY", lines(body, 6))
        .replace("SELF", name);
  }

  private String fill(String template, int number, String code) {
    StringBuilder parameters = new StringBuilder("INDEX, SELF self, World w");
    StringBuilder arguments = new StringBuilder("AT, self, w");
    for (Map.Entry<String, String> local : names.locals.entrySet()) {
      parameters.append(", ").append(local.getValue()).append(' ').append(local.getKey());
      arguments.append(", ").append(local.getKey());
    }
    return template
        .replace("#", Integer.toString(number))
        .replace("PARAMS", parameters)
        .replace("ARGS", arguments)
        .replace("INDEX", form.hasItems() ? "Cell c, int i, long k" : "int i, long k")
        .replace("AT", form.hasItems() ? "c, i, k" : "i, k")
        .replace("CODE", code)
        .replace("OUTSIDE", code.replace("this.", "self."));
  }

  private static String lines(List<String> lines, int indent) {
    return String.join(
        "\n" + " ".repeat(indent), lines.stream().filter(line -> !line.isEmpty()).toList());
  }
}
