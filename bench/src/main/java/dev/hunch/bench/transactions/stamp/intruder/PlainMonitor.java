package dev.hunch.bench.transactions.stamp.intruder;

import static dev.hunch.bench.transactions.stamp.container.Nodes.EMPTY;
import static dev.hunch.bench.transactions.stamp.intruder.Assembly.PACKETS;
import static dev.hunch.bench.transactions.stamp.intruder.Assembly.RECEIVED;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.container.PlainLists;
import dev.hunch.bench.transactions.stamp.container.PlainQueue;
import dev.hunch.bench.transactions.stamp.container.PlainRecords;
import dev.hunch.bench.transactions.stamp.container.PlainTree;
import org.jspecify.annotations.Nullable;

/** Takes the steps of {@link TxMonitor} for one packet after another. */
final class PlainMonitor implements Application.Run {
  private final Traffic traffic;
  private final Detector detector;
  private final byte[] buffer;
  private final PlainRecords records;
  private final PlainLists lists;
  private final PlainQueue arrivals;
  private final PlainTree assemblies;
  private final PlainQueue complete;

  PlainMonitor(Traffic traffic) {
    this.traffic = traffic;
    this.detector = new Detector(traffic);
    this.buffer = new byte[traffic.longestFlow()];
    this.records = new PlainRecords(Assembly.wordsFor(traffic));
    this.lists = new PlainLists(records);
    this.arrivals = new PlainQueue(records, traffic.packets());
    this.assemblies = new PlainTree(records, Assembly.WORDS);
    this.complete = new PlainQueue(records, traffic.flows());
    receiveAll();
  }

  @Override
  public void solve() {
    for (int packet = arrivals.poll(); packet != EMPTY; packet = arrivals.poll()) {
      addToFlow(packet);
      Message message = takeComplete();
      if (message != null) {
        detector.scan(message);
      }
    }
  }

  @Override
  public String check() {
    return detector.check();
  }

  private void receiveAll() {
    for (int packet = 0; packet < traffic.packets(); packet++) {
      arrivals.add(packet);
    }
  }

  private void addToFlow(int packet) {
    int assembly = assemblies.findOrInsert(traffic.flow(packet));
    long received = records.get(assembly + RECEIVED) + 1;
    lists.add(assembly + PACKETS, traffic.fragment(packet), packet);
    records.set(assembly + RECEIVED, received);
    if (received == traffic.fragments(packet)) {
      assemblies.unlink(traffic.flow(packet));
      complete.add(assembly);
    }
  }

  private @Nullable Message takeComplete() {
    int assembly = complete.poll();
    if (assembly == EMPTY) {
      return null;
    }
    int length = 0;
    int packet = 0;
    for (long left = records.get(assembly + RECEIVED); left > 0; left--) {
      packet = lists.removeFirst(assembly + PACKETS);
      length += traffic.copyData(packet, buffer, length);
    }
    assemblies.free(assembly);
    return new Message(traffic.flow(packet), new String(buffer, 0, length, ISO_8859_1));
  }
}
