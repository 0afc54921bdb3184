package dev.hunch.bench.cli;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.options.Options;

/**
 * Reads JMH's {@code -p NAME=A,B}, which JMH itself does not check before a fork. Each method
 * throws {@link IllegalArgumentException} for what it cannot accept.
 */
public final class JmhParameters {
  private static final Pattern JOINED = Pattern.compile("--?p=?([^=]*)=.*");

  private JmhParameters() {}

  /** Refuses a parameter that is not {@code known}, or has no value. JMH would ignore both. */
  public static void requireKnown(List<String> words, Options given, Collection<String> known) {
    for (String name : names(words, given)) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "no selected benchmark has a parameter '%s'; choose from %s"
                .formatted(name, String.join(", ", known)));
      }
      if (strings(given, name).isEmpty()) {
        throw new IllegalArgumentException("-p " + name + " needs a value");
      }
    }
  }

  /** Returns a parameter's values, or none if it was not given. */
  public static Collection<String> strings(Options given, String name) {
    return given.getParameter(name).orElse(List.of());
  }

  public static List<Integer> integers(Options given, String name) {
    return parsed(given, name, Integer::valueOf, "whole numbers");
  }

  public static List<Double> doubles(Options given, String name) {
    return parsed(given, name, Double::valueOf, "numbers");
  }

  private static <T> List<T> parsed(
      Options given, String name, Function<String, T> parser, String kind) {
    Collection<String> values = strings(given, name);
    try {
      return values.stream().map(parser).toList();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(name + " must be " + kind + ", not " + values, e);
    }
  }

  /** JMH's options can look a parameter up, but cannot list them. */
  private static List<String> names(List<String> words, Options given) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      Matcher joined = JOINED.matcher(words.get(i));
      if (i > 0 && words.get(i - 1).matches("--?p")) {
        names.add(words.get(i).split("=", 2)[0]);
      } else if (joined.matches() && given.getParameter(joined.group(1)).hasValue()) {
        // The look-up tells -ploop=spmv from -prof=gc.
        names.add(joined.group(1));
      }
    }
    return names;
  }
}
