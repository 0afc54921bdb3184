package dev.hunch.bench.transactions.stamp.vacation;

import static dev.hunch.bench.transactions.stamp.Solutions.assertWrong;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Solutions;
import dev.hunch.bench.transactions.stamp.container.PlainLists;
import dev.hunch.bench.transactions.stamp.container.PlainRecords;
import dev.hunch.bench.transactions.stamp.container.PlainTree;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class VacationTest {
  /** Small tables and many updates, so that items and customers come and go all the time. */
  private static final String CROWDED = "-n6 -q100 -u50 -r24 -t4000";

  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void theBooksBalanceOnThreeThreads(String algorithm) throws BadFileException {
    Problem problem = Solutions.load(new Vacation(), CROWDED);
    assertEquals(4000, Solutions.transactional(problem, algorithm, 3).blocks().commits());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"vacation-low", "vacation-high", CROWDED, "-u100 -r9 -t999", "-u0 -r1 -t99"})
  void oneThreadGivesTheSequentialAnswer(String flags) throws BadFileException {
    Problem problem = Solutions.load(new Vacation(), flags);
    assertEquals(
        Solutions.sequential(problem), Solutions.transactional(problem, "auto", 1).answer());
  }

  @Test
  void aCustomerBooksEachItemOnlyOnce() throws BadFileException {
    String answer = Solutions.sequential(Solutions.load(new Vacation(), "-u100 -r1 -t50"));
    assertTrue(answer.startsWith("3 bookings"), answer);
  }

  @Test
  void sessionsThatHaveNotRunFailTheCheck() throws BadFileException {
    assertWrong(Solutions.load(new Vacation(), CROWDED).sequential()::check, "has not run");
  }

  @Test
  void booksThatDoNotBalanceFailTheCheck() {
    PlainRecords records = new PlainRecords(100);
    PlainTree customers = new PlainTree(records, Schema.CUSTOMER_WORDS);
    PlainTree[] items = new PlainTree[Schema.KINDS];
    Arrays.setAll(items, _ -> new PlainTree(records, Schema.ITEM_WORDS));
    Requests requests = new Requests(1, 1, 0, 1, 100);
    Runnable check = () -> new DatabaseCheck(requests, records, items, customers).check(new int[0]);
    PlainLists lists = new PlainLists(records);
    int bookings = customers.findOrInsert(0) + Schema.BOOKINGS;

    lists.add(bookings, 0, 0);
    assertWrong(check, "an item that does not exist");
    int item = items[0].findOrInsert(0);
    records.set(item + Schema.STOCK, Schema.LOT);
    assertWrong(check, "has 0 of 100 booked, and customers hold 1");
    records.set(item + Schema.BOOKED, 1);
    assertWrong(check, "the sessions account for 0");
    lists.add(bookings, 0, 0);
    assertWrong(check, "corrupt");
  }

  @ParameterizedTest
  @CsvSource({
    "-n0, -n must",
    "-q0, -q must",
    "-q101, -q must",
    "-u101, -u must",
    "-r0, -r must",
    "-t-1, -t must",
    "-r2000000000, -r and -t"
  })
  void badFlagsAreNamed(String flags, String start) {
    Solutions.assertRefused(new Vacation(), flags, start);
  }
}
