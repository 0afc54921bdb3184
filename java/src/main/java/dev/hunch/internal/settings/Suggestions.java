package dev.hunch.internal.settings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Guesses what a mistyped key or value was meant to be. */
final class Suggestions {
  private static final List<String> YES =
      List.of("on", "true", "yes", "y", "1", "enable", "enabled");
  private static final List<String> NO =
      List.of("off", "false", "no", "n", "0", "disable", "disabled", "none", "never");

  private static final int MOST_TYPOS = 2;

  private Suggestions() {}

  static String nearest(String text, List<String> words) {
    return Collections.min(words, Comparator.comparingInt(word -> editDistance(text, word)));
  }

  /**
   * The choice that a bad value stands for; null where that is in doubt. Spelling alone would not
   * do: "on" is nearest to "off".
   */
  static @Nullable String forValue(String text, List<String> choices) {
    List<String> words = new ArrayList<>(choices);
    words.addAll(YES);
    words.addAll(NO);
    int least = editDistance(text, nearest(text, words));
    Set<@Nullable String> meanings = new HashSet<>();
    for (String word : words) {
      if (editDistance(text, word) == least) {
        meanings.add(meaningOf(word, choices));
      }
    }
    boolean isNear = least <= MOST_TYPOS && 2 * least <= text.length();
    return isNear && meanings.size() == 1 ? meanings.iterator().next() : null;
  }

  private static @Nullable String meaningOf(String word, List<String> choices) {
    if (choices.contains(word)) {
      return word;
    }
    if (!choices.contains("off")) {
      return null;
    }
    if (NO.contains(word)) {
      return "off";
    }
    return choices.contains("on") ? "on" : choices.get(choices.getFirst().equals("off") ? 1 : 0);
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
