package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** A sum in a field reaches the object that the body named, wherever that came from. */
class ElementFieldsTest extends RewrittenFixture {
  @Test
  void objectsInLocalsAndOnTheStack() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Node own = d.nodes[i];
              for (int k = 0; k < 3; k++) {
                Node other = d.nodes[d.bin[i] + k];
                own.value += d.x[k];
                other.value -= d.x[i];
              }
              d.nodes[d.place[i]].hits++;
            });
  }

  @Test
  void theObjectOfTheTripBefore() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Node previous = d.nodes[0];
              for (int k = 1; k < 4; k++) {
                Node current = d.nodes[d.bin[i] + k];
                previous.value += d.x[i];
                previous = current;
              }
            });
  }

  @Test
  @SuppressWarnings("AssignmentExpression") // It is the shape that is tested.
  void aLocalThatChangesBeforeTheStore() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Node node = d.nodes[d.bin[i]];
              node.value += (node = d.nodes[i]).id;
              node.hits++;
            });
  }

  static class Account {
    private double balance;

    double getBalance() {
      return balance;
    }

    void setBalance(double balance) {
      this.balance = balance;
    }
  }

  static final class CappedAccount extends Account {
    @Override
    void setBalance(double balance) {
      super.setBalance(Math.min(balance, 3));
    }
  }

  private static Shape deposits(boolean hasCap) {
    return d -> {
      Account[] accounts = new Account[Data.BINS];
      Arrays.setAll(accounts, k -> hasCap && k == 5 ? new CappedAccount() : new Account());
      return i -> {
        Account account = accounts[d.bin[i]];
        account.setBalance(account.getBalance() + d.x[i]);
      };
    };
  }

  @Test
  void aGetterAndASetterUntilOneIsOverridden() {
    assertRunsAheadUnsquashed(deposits(false));
    assertSameResult(deposits(true));
  }

  @Test
  void oneOfTwoArrays() {
    assertRunsAheadUnsquashed(
        d -> {
          Node[] reversed = new Node[N];
          for (int i = 0; i < N; i++) {
            reversed[i] = d.nodes[N - 1 - i];
          }
          return i -> {
            Node node = (i % 3 == 0 ? reversed : d.nodes)[d.bin[i]];
            node.value += d.x[i];
          };
        });
  }

  @Test
  void anArrayThatTheLoopRearranges() {
    assertRunsAhead(
        d ->
            i -> {
              Node node = d.nodes[d.source[i]];
              d.nodes[d.source[i]] = d.nodes[d.place[i]];
              node.value += d.x[i];
            });
  }
}
