package dev.hunch.bench.transactions.stamp;

import dev.hunch.Hunch;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.transactions.WrongAnswerException;
import java.lang.foreign.Arena;
import java.util.Map;
import java.util.SequencedMap;
import java.util.function.Supplier;

/** An application of STAMP. Its class is a picocli command whose options are STAMP's own flags. */
public interface Application {
  /**
   * The settings for an application that runs few blocks. Under the defaults, a small input would
   * be finished before Hunch had analysed them.
   */
  Map<String, String> ANALYSE_AT_ONCE = Map.of("hunch.specialize", "on");

  /** The application's flags, as typed, by the name of each published configuration. */
  SequencedMap<String, String> configurations();

  /** The settings of Hunch without which its blocks would run serially. */
  default Map<String, String> settings() {
    return Map.of();
  }

  /**
   * Reads or generates the input that the flags describe.
   *
   * @throws IllegalArgumentException for a bad flag, with one line that names it
   */
  Problem load() throws BadFileException;

  /** An input, which can be solved any number of times. */
  interface Problem {
    /** Describes the input in a few words. */
    String input();

    /** Sets up a run in plain Java, with no transactions. */
    Run sequential();

    /** Sets up a run on all the threads of {@code hunch}, with its memory in {@code arena}. */
    Run transactional(Hunch hunch, int threads, Arena arena);
  }

  /** One run, set up and ready to start. */
  interface Run {
    /** The part that is timed. Called once. */
    void solve();

    /**
     * Checks the answer, and sums it up in a few words.
     *
     * @throws WrongAnswerException if it is wrong
     */
    String check();

    /** Returns a run that calls the two given functions. */
    static Run of(Runnable solve, Supplier<String> check) {
      return new Run() {
        @Override
        public void solve() {
          solve.run();
        }

        @Override
        public String check() {
          return check.get();
        }
      };
    }
  }
}
