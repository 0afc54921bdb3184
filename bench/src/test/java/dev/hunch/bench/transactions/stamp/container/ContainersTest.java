package dev.hunch.bench.transactions.stamp.container;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.hunch.Hunch;
import dev.hunch.bench.transactions.stamp.Solutions;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ContainersTest {
  private static final int KEYS = 200;
  private static final int NODE = Nodes.PAYLOAD + 1;

  /** Just enough for all keys, so that a leak shows. */
  private static final int WORDS = 1 + KEYS * NODE;

  private final Hunch hunch = Solutions.hunch("auto", 1);
  private final Arena arena = Arena.ofShared();
  private final PlainRecords plainRecords = new PlainRecords(WORDS);
  private final TxRecords records = new TxRecords(hunch, arena, WORDS);

  @AfterEach
  void close() {
    hunch.close();
    arena.close();
  }

  @Test
  void treesAgreeWithTreeMap() {
    PlainTree plain = new PlainTree(plainRecords, NODE);
    TxTree tree = new TxTree(records, NODE);
    Map<Integer, Long> expected = new TreeMap<>();
    for (int key : new Random(1).ints(4000, -KEYS / 2, KEYS / 2).toArray()) {
      int node = plain.findOrInsert(key);
      plainRecords.set(node + Nodes.PAYLOAD, plainRecords.get(node + Nodes.PAYLOAD) + 1);
      if (expected.merge(key, 1L, Long::sum) == 2) {
        expected.remove(key);
        plain.unlink(key);
        plain.free(node);
      }
      hunch.atomically(
          tx -> {
            int found = tree.find(tx, key);
            if (found == NONE) {
              records.set(tx, tree.findOrInsert(tx, key) + Nodes.PAYLOAD, 1);
            } else {
              tree.unlink(tx, key);
              tree.free(tx, found);
            }
          });
      PlainRecords snapshot = records.snapshot();
      assertEquals(expected, contents(plain, plainRecords));
      assertEquals(expected, contents(tree.in(snapshot), snapshot));
    }
  }

  @Test
  void inspectionFindsDamage() {
    PlainTree tree = new PlainTree(plainRecords, NODE);
    int top = tree.findOrInsert(5);
    int leaf = tree.findOrInsert(3);
    plainRecords.set(top + Nodes.BALANCE, 0);
    Solutions.assertWrong(() -> contents(tree, plainRecords), "out of balance at key 5");
    plainRecords.set(top + Nodes.LEFT, Links.to(leaf, 7));
    Solutions.assertWrong(() -> contents(tree, plainRecords), "out of order at key 7");
  }

  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void anInsertionThatIsOvertakenFindsTheOtherBlocksNode(String algorithm) {
    TxTree tree = new TxTree(records, NODE);
    AtomicInteger attempts = new AtomicInteger();
    AtomicInteger othersNode = new AtomicInteger();
    // The block waits for the other block, which a serial run would keep from starting.
    try (Hunch chosen = Solutions.hunch(algorithm, 1, Map.of("hunch.side-effects", "trust"))) {
      Runnable other = () -> othersNode.set(chosen.atomicallyGet(tx -> tree.findOrInsert(tx, 7)));
      int node =
          chosen.atomicallyGet(
              tx -> {
                int found = tree.find(tx, 7);
                if (attempts.getAndIncrement() == 0) {
                  CompletableFuture.runAsync(other, task -> new Thread(task).start()).join();
                }
                return found == NONE ? tree.findOrInsert(tx, 7) : found;
              });
      assertEquals(othersNode.get(), node);
      assertTrue(attempts.get() > 1);
    }
  }

  @Test
  void listsAreSortedByKey() {
    PlainLists plain = new PlainLists(plainRecords);
    TxLists lists = new TxLists(records);
    int plainHead = plainRecords.allocate(1);
    int head = records.allocate(1);
    for (int key : new int[] {2, -1, 0, 3, 1}) {
      plain.add(plainHead, key, 10 * key);
      hunch.atomically(tx -> lists.add(tx, head, key, 10 * key));
    }
    for (int value = -10; value <= 30; value += 10) {
      assertEquals(value, plain.removeFirst(plainHead));
      assertEquals(value, (int) hunch.atomicallyGet(tx -> lists.removeFirst(tx, head)));
    }
    assertEquals(NONE, plain.find(plainHead, 0));
    assertEquals(NONE, (int) hunch.atomicallyGet(tx -> lists.find(tx, head, 0)));
  }

  @Test
  void queuesWrapAroundAndRefuseToOverflow() {
    PlainQueue plain = new PlainQueue(plainRecords, 2);
    TxQueue queue = new TxQueue(records, 2);
    for (int round = 0; round < 4; round++) {
      for (int value : new int[] {round, round + 1}) {
        plain.add(value);
        hunch.atomically(tx -> queue.add(tx, value));
      }
      assertThrows(IllegalStateException.class, () -> plain.add(9));
      assertThrows(IllegalStateException.class, () -> hunch.atomically(tx -> queue.add(tx, 9)));
      for (int value : new int[] {round, round + 1, Nodes.EMPTY}) {
        assertEquals(value, plain.poll());
        assertEquals(value, (int) hunch.atomicallyGet(tx -> queue.poll(tx)));
      }
    }
  }

  @Test
  void hashTablesKeepValuesThatShareAHash() {
    PlainHashTable plain = new PlainHashTable(plainRecords, 4);
    TxHashTable table = new TxHashTable(records, 4);
    // Hashes 3 and -5 share a bucket.
    for (int[] entry : new int[][] {{3, 10}, {-5, 20}, {3, 30}, {3, 40}}) {
      plain.add(entry[0], entry[1]);
      hunch.atomically(tx -> table.add(tx, entry[0], entry[1]));
    }
    plain.remove(3, 30);
    hunch.atomically(tx -> table.remove(tx, 3, 30));

    List<Integer> found = new ArrayList<>();
    for (int entry = plain.find(3); entry != NONE; entry = plain.findAfter(entry, 3)) {
      found.add(plain.value(entry));
    }
    assertEquals(List.of(40, 10), found);
    assertEquals(
        10,
        (int)
            hunch.atomicallyGet(tx -> table.value(tx, table.findAfter(tx, table.find(tx, 3), 3))));
    assertArrayEquals(new int[] {20, 40, 10}, plain.values());
    assertArrayEquals(plain.values(), hunch.atomicallyGet(tx -> table.values(tx)));
  }

  private static Map<Integer, Long> contents(PlainTree tree, PlainRecords memory) {
    Map<Integer, Long> contents = new TreeMap<>();
    tree.inspect((key, node) -> contents.put(key, memory.get(node + Nodes.PAYLOAD)));
    return contents;
  }
}
