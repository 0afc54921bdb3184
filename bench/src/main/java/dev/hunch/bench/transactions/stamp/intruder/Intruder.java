package dev.hunch.bench.transactions.stamp.intruder;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.transactions.stamp.Application;
import java.lang.foreign.Arena;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.SequencedMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Puts shuffled packets back together into flows, and scans each flow for known attacks. */
@Command(name = "intruder", description = "Reassembles network flows and scans them for attacks.")
public final class Intruder implements Application {
  /** Keeps the packets' headers within one array, whatever the random lengths of the flows. */
  private static final int MAX_PACKETS = 1 << 28;

  private static final int MAX_FLOWS = 1 << 26;

  @Option(names = "-a", paramLabel = "PERCENT", description = "Share of flows with an attack.")
  private int attackPercent = 10;

  @Option(names = "-l", paramLabel = "N", description = "Most packets in a flow.")
  private int maxPackets = 16;

  @Option(names = "-n", paramLabel = "N", description = "Flows.")
  private int flows = 1 << 20;

  @Option(names = "-s", paramLabel = "SEED", description = "Seed of the random traffic.")
  private long seed = 1;

  @Override
  public SequencedMap<String, String> configurations() {
    SequencedMap<String, String> all = new LinkedHashMap<>();
    all.put("intruder", "-a10 -l4 -n2048 -s1");
    all.put("intruder+", "-a10 -l16 -n4096 -s1");
    all.put("intruder++", "-a10 -l128 -n262144 -s1");
    return all;
  }

  @Override
  public Problem load() {
    Bounds.require("-a", attackPercent, 0, 100);
    Bounds.require("-n", flows, 1, MAX_FLOWS);
    Bounds.require("-l", maxPackets, 1, MAX_PACKETS / flows);
    return new IntruderProblem(new Traffic(flows, maxPackets, attackPercent, seed));
  }

  private record IntruderProblem(Traffic traffic) implements Problem {
    @Override
    public String input() {
      return String.format(
          Locale.ROOT, "%,d flows in %,d packets", traffic.flows(), traffic.packets());
    }

    @Override
    public Run sequential() {
      return new PlainMonitor(traffic);
    }

    @Override
    public Run transactional(Hunch hunch, int threads, Arena arena) {
      return new TxMonitor(traffic, hunch, threads, arena);
    }
  }
}
