package dev.hunch.bench.transactions.stamp.vacation;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.container.PlainRecords;
import java.lang.foreign.Arena;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.SequencedMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Clients reserve cars, flights and rooms, cancel their trips, and change what is on offer. */
@Command(name = "vacation", description = "Runs client sessions against a travel database.")
public final class Vacation implements Application {
  private static final int MAX_QUERIES = 1 << 16;

  @Option(
      names = "-n",
      paramLabel = "N",
      description = "Most items that a session looks at (default: 10).")
  private int queries = 10;

  @Option(
      names = "-q",
      paramLabel = "PERCENT",
      description = "Share of the records in use (default: 90).")
  private int queriedPercent = 90;

  @Option(
      names = "-u",
      paramLabel = "PERCENT",
      description = "Share of sessions that reserve (default: 80).")
  private int userPercent = 80;

  @Option(names = "-r", paramLabel = "N", description = "Records in each table (default: 65536).")
  private int records = 1 << 16;

  @Option(names = "-t", paramLabel = "N", description = "Sessions (default: 67108864).")
  private int sessions = 1 << 26;

  @Override
  public SequencedMap<String, String> configurations() {
    SequencedMap<String, String> all = new LinkedHashMap<>();
    addSizes(all, "vacation-high", "-n4 -q60 -u90");
    addSizes(all, "vacation-low", "-n2 -q90 -u98");
    return all;
  }

  private static void addSizes(SequencedMap<String, String> all, String name, String mix) {
    all.put(name, mix + " -r16384 -t4096");
    all.put(name + "+", mix + " -r1048576 -t4096");
    all.put(name + "++", mix + " -r1048576 -t4194304");
  }

  @Override
  public Problem load() {
    Bounds.require("-n", queries, 1, MAX_QUERIES);
    Bounds.require("-q", queriedPercent, 1, 100);
    Bounds.require("-u", userPercent, 0, 100);
    Bounds.require("-r", records, 1, PlainRecords.MAX_WORDS);
    Bounds.require("-t", sessions, 0, PlainRecords.MAX_WORDS);
    int queried = (int) Math.max(1, Math.round(records * (queriedPercent / 100.0)));
    Requests requests = new Requests(records, queried, sessions, queries, userPercent);
    if (Schema.words(requests) > PlainRecords.MAX_WORDS) {
      throw new IllegalArgumentException("-r and -t ask for a database of more than 16 GiB");
    }
    return new VacationProblem(requests);
  }

  private record VacationProblem(Requests requests) implements Problem {
    @Override
    public String input() {
      return String.format(
          Locale.ROOT,
          "%,d sessions on tables of %,d records",
          requests.sessions(),
          requests.records());
    }

    @Override
    public Run sequential() {
      return new PlainAgency(requests);
    }

    @Override
    public Run transactional(Hunch hunch, int threads, Arena arena) {
      return new TxAgency(requests, hunch, arena);
    }
  }
}
