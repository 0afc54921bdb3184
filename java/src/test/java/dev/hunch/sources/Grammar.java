package dev.hunch.sources;

import dev.hunch.testing.Dice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Draws text from rules. A rule is a line with its name and a colon, followed by its choices, each
 * indented by two spaces. A line that is indented further continues a choice.
 *
 * <ul>
 *   <li>{@code $name} or <code>${name}</code> draws from a rule. One whose name has a capital first
 *       letter is drawn only once for each statement, and then repeated.
 *   <li>{@code #} is the number of the statement, and so of the slots that it may write.
 *   <li>{@code @} makes the name of a variable unique to a choice.
 *   <li>A choice that starts with {@code !} is a <i>flaw</i>: it may make iterations depend on each
 *       other, or keep them from running ahead. Text without a flaw is independent, unless it is
 *       from {@link Sharing} or {@link Shortcut}.
 * </ul>
 */
final class Grammar {
  private record Rule(List<String> sound, List<String> flawed) {}

  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w+)}|\\$(\\w+)");
  private static final Map<String, Rule> RULES =
      parse(Statements.RULES + Sharing.RULES + Shortcut.RULES + Expressions.RULES);

  private final Dice dice;
  private final Map<String, String> overrides;
  private final Map<String, String> repeated = new HashMap<>();
  private int flawsLeft;
  private int choices;

  /** Draws at most so many flaws, and takes each of the overrides in place of a rule. */
  Grammar(Dice dice, int flaws, Map<String, String> overrides) {
    this.dice = dice;
    this.flawsLeft = flaws;
    this.overrides = overrides;
  }

  int flawsLeft() {
    return flawsLeft;
  }

  String statement(int number, String start) {
    repeated.clear();
    return expand(start).replace("#", Integer.toString(number));
  }

  private String expand(String choice) {
    Matcher references = REFERENCE.matcher(choice.replace("@", "_" + choices++));
    return references.replaceAll(
        found -> Matcher.quoteReplacement(draw(found.group(found.group(1) != null ? 1 : 2))));
  }

  private String draw(String name) {
    String text = repeated.get(name);
    if (text == null) {
      text = expand(overrides.containsKey(name) ? overrides.get(name) : choose(name));
      if (Character.isUpperCase(name.charAt(0))) {
        repeated.put(name, text);
      }
    }
    return text;
  }

  private String choose(String name) {
    Rule rule = RULES.get(name);
    if (rule == null) {
      throw new IllegalArgumentException("There is no rule " + name);
    }
    if (flawsLeft > 0 && !rule.flawed().isEmpty() && dice.oneIn(12)) {
      flawsLeft--;
      return dice.pickFrom(rule.flawed());
    }
    return dice.pickFrom(rule.sound());
  }

  private static Map<String, Rule> parse(String text) {
    Map<String, Rule> rules = new HashMap<>();
    Rule rule = null;
    for (String line : text.replaceAll("\n {3,}", " ").lines().toList()) {
      if (line.startsWith("  ! ")) {
        rule.flawed().add(line.substring(4));
      } else if (line.startsWith("  ")) {
        rule.sound().add(line.substring(2));
      } else if (line.endsWith(":")) {
        rule = new Rule(new ArrayList<>(), new ArrayList<>());
        rules.put(line.substring(0, line.length() - 1), rule);
      }
    }
    return rules;
  }
}
