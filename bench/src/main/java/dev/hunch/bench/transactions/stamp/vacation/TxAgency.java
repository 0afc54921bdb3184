package dev.hunch.bench.transactions.stamp.vacation;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.BOOKED;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.BOOKINGS;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.KINDS;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.LOT;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.PRICE;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.STOCK;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Tx;
import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.container.PlainRecords;
import dev.hunch.bench.transactions.stamp.container.PlainTree;
import dev.hunch.bench.transactions.stamp.container.TxLists;
import dev.hunch.bench.transactions.stamp.container.TxRecords;
import dev.hunch.bench.transactions.stamp.container.TxTree;
import java.lang.foreign.Arena;
import java.util.Arrays;

/** Serves each session as one atomic block. */
final class TxAgency implements Application.Run {
  private final Requests requests;
  private final Hunch hunch;
  private final TxRecords records;
  private final TxLists lists;
  private final TxTree[] items = new TxTree[KINDS];
  private final TxTree customers;
  private final IntArray outcomes;

  TxAgency(Requests requests, Hunch hunch, Arena arena) {
    this.requests = requests;
    this.hunch = hunch;
    this.records = new TxRecords(hunch, arena, (int) Schema.words(requests));
    this.lists = new TxLists(records);
    this.customers = new TxTree(records, Schema.CUSTOMER_WORDS);
    this.outcomes = IntArray.allocate(arena, requests.sessions());
    Arrays.setAll(items, _ -> new TxTree(records, Schema.ITEM_WORDS));
    outcomes.fill(Schema.NOT_RUN);
    hunch.speculate(this::fillTables);
  }

  @Override
  public void solve() {
    hunch.forRangeUnordered(
        0, requests.sessions(), (tx, session) -> outcomes.set(tx, session, serve(tx, session)));
  }

  @Override
  public String check() {
    PlainRecords snapshot = records.snapshot();
    PlainTree[] tables = Arrays.stream(items).map(t -> t.in(snapshot)).toArray(PlainTree[]::new);
    return new DatabaseCheck(requests, snapshot, tables, customers.in(snapshot))
        .check(outcomes.toArray());
  }

  private void fillTables(Tx tx) {
    for (int kind = 0; kind < KINDS; kind++) {
      for (int id : requests.shuffledIds(kind)) {
        supply(tx, kind, id, requests.firstStock(kind, id), requests.firstPrice(kind, id));
      }
    }
    for (int id : requests.shuffledIds(KINDS)) {
      customers.findOrInsert(tx, id);
    }
  }

  /** Returns the change in the number of bookings or, for an update, in the stock. */
  private int serve(Tx tx, int session) {
    Requests.Action action = requests.action(session);
    if (action == Requests.Action.RESERVE) {
      return reserve(tx, session);
    }
    return action == Requests.Action.CANCEL ? cancel(tx, session) : update(tx, session);
  }

  /** Books the most expensive available item of each kind among those that the session looks at. */
  private int reserve(Tx tx, int session) {
    int queries = requests.queries(session);
    int customer = NONE;
    int booked = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      int best = NONE;
      int booking = 0;
      long bestPrice = 0;
      for (int query = 0; query < queries; query++) {
        if (requests.kind(session, query) == kind) {
          int id = requests.id(session, query);
          int item = items[kind].find(tx, id);
          long price = item == NONE || available(tx, item) == 0 ? 0 : records.get(tx, item + PRICE);
          if (price > bestPrice) {
            best = item;
            booking = Schema.booking(kind, id);
            bestPrice = price;
          }
        }
      }
      if (best != NONE) {
        if (customer == NONE) {
          customer = customers.findOrInsert(tx, requests.customer(session));
        }
        booked += book(tx, customer, best, booking);
      }
    }
    return booked;
  }

  /** A customer gets only one of each item. */
  private int book(Tx tx, int customer, int item, int booking) {
    if (lists.find(tx, customer + BOOKINGS, booking) != NONE) {
      return 0;
    }
    lists.add(tx, customer + BOOKINGS, booking, booking);
    adjust(tx, item + BOOKED, 1);
    return 1;
  }

  /** Gives back all that a customer has booked, and forgets the customer. */
  private int cancel(Tx tx, int session) {
    int id = requests.customer(session);
    int customer = customers.find(tx, id);
    if (customer == NONE) {
      return 0;
    }
    int change = 0;
    for (; lists.first(tx, customer + BOOKINGS) != NONE; change--) {
      int booking = lists.removeFirst(tx, customer + BOOKINGS);
      adjust(tx, items[Schema.kindOf(booking)].find(tx, Schema.idOf(booking)) + BOOKED, -1);
    }
    customers.unlink(tx, id);
    customers.free(tx, customer);
    return change;
  }

  private int update(Tx tx, int session) {
    int queries = requests.queries(session);
    int change = 0;
    for (int query = 0; query < queries; query++) {
      int kind = requests.kind(session, query);
      int id = requests.id(session, query);
      if (requests.adds(session, query)) {
        supply(tx, kind, id, LOT, requests.newPrice(session, query));
        change += LOT;
      } else if (withdraw(tx, kind, id)) {
        change -= LOT;
      }
    }
    return change;
  }

  private void supply(Tx tx, int kind, int id, int amount, int price) {
    int item = items[kind].findOrInsert(tx, id);
    adjust(tx, item + STOCK, amount);
    records.set(tx, item + PRICE, price);
  }

  /** Takes away a lot that nobody has booked, and the item with its last lot. */
  private boolean withdraw(Tx tx, int kind, int id) {
    int item = items[kind].find(tx, id);
    if (item == NONE || available(tx, item) < LOT) {
      return false;
    }
    if (adjust(tx, item + STOCK, -LOT) == 0) {
      items[kind].unlink(tx, id);
      items[kind].free(tx, item);
    }
    return true;
  }

  private long available(Tx tx, int item) {
    return records.get(tx, item + STOCK) - records.get(tx, item + BOOKED);
  }

  private long adjust(Tx tx, int field, int change) {
    long value = records.get(tx, field) + change;
    records.set(tx, field, value);
    return value;
  }
}
