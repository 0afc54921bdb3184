package dev.hunch.bench.transactions.stamp.vacation;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.KINDS;

import dev.hunch.bench.transactions.WrongAnswerException;
import dev.hunch.bench.transactions.stamp.container.PlainLists;
import dev.hunch.bench.transactions.stamp.container.PlainRecords;
import dev.hunch.bench.transactions.stamp.container.PlainTree;
import java.util.Arrays;
import java.util.Locale;

/**
 * Checks what holds after any order of the sessions: the trees are valid, items and customers agree
 * on every booking, and the totals are what the sessions reported. Used once.
 */
final class DatabaseCheck {
  private final Requests requests;
  private final PlainRecords records;
  private final PlainTree[] items;
  private final PlainTree customers;

  /** By booking, the customers who hold it and whom no item has yet accounted for. */
  private final int[] holders;

  private long bookings;
  private long stock;

  DatabaseCheck(Requests requests, PlainRecords records, PlainTree[] items, PlainTree customers) {
    this.requests = requests;
    this.records = records;
    this.items = items;
    this.customers = customers;
    this.holders = new int[KINDS * requests.records()];
  }

  String check(int[] outcomes) {
    customers.inspect(this::countBookings);
    for (int kind = 0; kind < KINDS; kind++) {
      checkItems(kind);
    }
    if (Arrays.stream(holders).anyMatch(count -> count != 0)) {
      throw new WrongAnswerException("A customer has booked an item that does not exist");
    }
    checkTotals(outcomes);
    return String.format(Locale.ROOT, "%,d bookings on a stock of %,d", bookings, stock);
  }

  private void countBookings(int id, int customer) {
    PlainLists lists = new PlainLists(records);
    int previous = -1;
    int node = lists.first(customer + Schema.BOOKINGS);
    for (; node != NONE; node = lists.first(node)) {
      int booking = lists.value(node);
      if (booking <= previous || booking >= holders.length) {
        throw new WrongAnswerException("The bookings of customer " + id + " are corrupt");
      }
      holders[booking]++;
      bookings++;
      previous = booking;
    }
  }

  private void checkItems(int kind) {
    items[kind].inspect(
        (id, item) -> {
          long total = records.get(item + Schema.STOCK);
          long booked = records.get(item + Schema.BOOKED);
          int held = holders[Schema.booking(kind, id)];
          if (total <= 0 || booked > total || booked != held) {
            throw new WrongAnswerException(
                "Item %d of kind %d has %d of %d booked, and customers hold %d"
                    .formatted(id, kind, booked, total, held));
          }
          holders[Schema.booking(kind, id)] = 0;
          stock += total;
        });
  }

  private void checkTotals(int[] outcomes) {
    long bookingsDue = 0;
    long stockDue = 0;
    for (int item = 0; item < holders.length; item++) {
      stockDue += requests.firstStock(Schema.kindOf(item), Schema.idOf(item));
    }
    for (int session = 0; session < outcomes.length; session++) {
      if (outcomes[session] == Schema.NOT_RUN) {
        throw new WrongAnswerException("Session " + session + " has not run");
      } else if (requests.action(session) == Requests.Action.UPDATE) {
        stockDue += outcomes[session];
      } else {
        bookingsDue += outcomes[session];
      }
    }
    if (bookings != bookingsDue || stock != stockDue) {
      throw new WrongAnswerException(
          "There are %d bookings on a stock of %d, but the sessions account for %d on %d"
              .formatted(bookings, stock, bookingsDue, stockDue));
    }
  }
}
