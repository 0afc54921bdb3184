package dev.hunch.bench.transactions.stamp.intruder;

import static dev.hunch.bench.transactions.stamp.container.Nodes.EMPTY;
import static dev.hunch.bench.transactions.stamp.intruder.Assembly.PACKETS;
import static dev.hunch.bench.transactions.stamp.intruder.Assembly.RECEIVED;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.hunch.Hunch;
import dev.hunch.Query;
import dev.hunch.Tx;
import dev.hunch.bench.transactions.Threads;
import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.container.TxLists;
import dev.hunch.bench.transactions.stamp.container.TxQueue;
import dev.hunch.bench.transactions.stamp.container.TxRecords;
import dev.hunch.bench.transactions.stamp.container.TxTree;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/** Runs three blocks for each packet: capture it, add it to its flow, and take a complete flow. */
final class TxMonitor implements Application.Run {
  /** A {@link Message} before it is decoded. A charset would make the block run serially. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Payload(int flow, byte[] bytes, int length) {}

  private final Traffic traffic;
  private final Hunch hunch;
  private final int threads;
  private final Detector detector;
  private final TxRecords records;
  private final TxLists lists;
  private final TxQueue arrivals;
  private final TxTree assemblies;
  private final TxQueue complete;

  TxMonitor(Traffic traffic, Hunch hunch, int threads, Arena arena) {
    this.traffic = traffic;
    this.hunch = hunch;
    this.threads = threads;
    this.detector = new Detector(traffic);
    this.records = new TxRecords(hunch, arena, Assembly.wordsFor(traffic));
    this.lists = new TxLists(records);
    this.arrivals = new TxQueue(records, traffic.packets());
    this.assemblies = new TxTree(records, Assembly.WORDS);
    this.complete = new TxQueue(records, traffic.flows());
    hunch.speculate(this::receiveAll);
  }

  @Override
  public void solve() {
    Threads.run(threads, _ -> processPackets());
  }

  @Override
  public String check() {
    return detector.check();
  }

  private void processPackets() {
    Query<Integer, RuntimeException> capture = tx -> arrivals.poll(tx);
    Query<@Nullable Payload, RuntimeException> take = tx -> takeComplete(tx);
    while (true) {
      int packet = hunch.atomicallyGet(capture);
      if (packet == EMPTY) {
        return;
      }
      hunch.atomically(tx -> addToFlow(tx, packet));
      Payload payload = hunch.atomicallyGet(take);
      if (payload != null) {
        detector.scan(
            new Message(
                payload.flow(), new String(payload.bytes(), 0, payload.length(), ISO_8859_1)));
      }
    }
  }

  private void receiveAll(Tx tx) {
    for (int packet = 0; packet < traffic.packets(); packet++) {
      arrivals.add(tx, packet);
    }
  }

  private void addToFlow(Tx tx, int packet) {
    int assembly = assemblies.findOrInsert(tx, traffic.flow(packet));
    long received = records.get(tx, assembly + RECEIVED) + 1;
    lists.add(tx, assembly + PACKETS, traffic.fragment(packet), packet);
    records.set(tx, assembly + RECEIVED, received);
    if (received == traffic.fragments(packet)) {
      assemblies.unlink(tx, traffic.flow(packet));
      complete.add(tx, assembly);
    }
  }

  private @Nullable Payload takeComplete(Tx tx) {
    int assembly = complete.poll(tx);
    if (assembly == EMPTY) {
      return null;
    }
    byte[] buffer = new byte[traffic.longestFlow()];
    int length = 0;
    int packet = 0;
    for (long left = records.get(tx, assembly + RECEIVED); left > 0; left--) {
      packet = lists.removeFirst(tx, assembly + PACKETS);
      length += traffic.copyData(packet, buffer, length);
    }
    assemblies.free(tx, assembly);
    return new Payload(traffic.flow(packet), buffer, length);
  }
}
