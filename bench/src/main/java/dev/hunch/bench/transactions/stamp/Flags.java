package dev.hunch.bench.transactions.stamp;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Checks an application's flags. A failure is an exception whose message names the flag. */
public final class Flags {
  private Flags() {}

  public static void requireShare(String flag, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new IllegalArgumentException(flag + " must be from 0 to 1, not " + value);
    }
  }

  /**
   * Returns the sizes in a name such as {@code random-x32-y32-z3-n96}, which stands for a generated
   * input unless a file has that name.
   *
   * @param letters the letter before each size, in order
   */
  public static Optional<int[]> sizesToGenerate(Path input, String letters) {
    Matcher name =
        Pattern.compile("random" + letters.replaceAll("[a-z]", "-$0([1-9][0-9]{0,8})"))
            .matcher(input.toString());
    if (!name.matches() || Files.exists(input)) {
      return Optional.empty();
    }
    return Optional.of(
        IntStream.rangeClosed(1, letters.length())
            .map(group -> Integer.parseInt(name.group(group)))
            .toArray());
  }
}
