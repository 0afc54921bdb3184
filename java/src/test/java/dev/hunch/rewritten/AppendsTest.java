package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.isRare;

import dev.hunch.IntAction;
import dev.hunch.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** Additions to a list or a builder that the loop does not read are made at commit, in order. */
class AppendsTest extends RewrittenFixture {
  @Test
  void aFilterIntoAList() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              if (d.x[i] > 0) {
                d.log.add(d.nodes[i]);
              }
            });
  }

  @Test
  void boxesNullsAndNewObjects() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              for (int j = 0; j < d.bin[i]; j++) {
                d.log.add(d.x[i] * j);
              }
              d.log.add(i % 3 == 0 ? null : new Node(i));
            });
  }

  @Test
  void aChainOfAppendsOfEveryType() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              d.text
                  .append(i)
                  .append(' ')
                  .append(d.x[i])
                  .append((float) d.y[i])
                  .append((long) i << 40);
              d.text.append(i % 2 == 0).append(i % 5 == 0 ? null : "text");
            });
  }

  @Test
  void listsThatAnIndexChooses() {
    assertRunsAheadUnsquashed(
        d -> {
          List<List<Integer>> groups = new ArrayList<>();
          for (int k = 0; k < BINS; k++) {
            groups.add(new ArrayList<>());
          }
          return i -> groups.get(d.bin[i]).add(i);
        });
  }

  @Test
  void twoNamesOfOneList() {
    assertRunsAheadUnsquashed(
        d -> {
          List<Object> same = d.log;
          return i -> {
            same.add(i);
            d.log.add(-i);
          };
        });
  }

  @Test
  void theResultOfAnAddition() {
    assertRunsAhead(d -> i -> d.count += d.log.add(i) ? 1 : 0);
  }

  @Test
  void aSquashedChunkAddsNothing() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.y[i] = d.y[isRare(i) ? i - 30 : i] + 1;
              d.log.add(d.y[i]);
              d.text.append(d.y[i]);
            });
  }

  @Test
  void anObjectThatChangesAfterItIsAdded() {
    assertRunsAhead(
        d ->
            i -> {
              Node node = new Node(i);
              d.log.add(node);
              node.value = d.x[i];
            });
  }

  @Test
  void charactersThatChangeAfterTheyAreAppended() {
    assertSameResult(
        d -> {
          char[] shared = new char[1];
          return i -> {
            char[] own = {(char) ('a' + d.bin[i])};
            shared[0] = own[0];
            d.text.append(own).append(shared);
            own[0] = '?';
            shared[0] = '!';
          };
        });
  }

  @Test
  void aBuilderThatChangesAfterItIsAppended() {
    assertSameResult(
        d ->
            i -> {
              StringBuilder own = new StringBuilder().append(i);
              d.text.append(own);
              own.append('?');
            });
  }

  @Test
  void aListThatIsRarelyRead() {
    assertSameResult(
        d ->
            i -> {
              d.log.add(i);
              if (isRare(i)) {
                d.count += d.log.size();
              }
            });
  }

  @Test
  void aListThatIsReadUnderAnotherNameFromTheSecondCallOn() {
    BiFunction<Data, List<Object>, IntAction<?>> body = (d, in) -> i -> d.log.add(in.size());

    Report apart = assertSameResult(d -> body.apply(d, new ArrayList<>()));
    assertSameResult(d -> body.apply(d, d.log));
    assertSameResult(d -> body.apply(d, Collections.unmodifiableList(d.log)));

    assertRanAhead(apart);
  }

  @Test
  void aBuilderThatIsReadThroughTheResultOfAnAppend() {
    assertSameResult(d -> i -> d.y[i] = d.text.append(i).length());
  }

  @Test
  void aBuilderThatIsReadByAConcatenation() {
    assertSameResult(
        d ->
            i -> {
              d.text.append(d.bin[i]);
              d.y[i] = ("" + d.text).length();
            });
  }

  @Test
  void aListOfTheUsersOwnClass() {
    final class Numbering extends ArrayList<Integer> {
      @Override
      public boolean add(Integer value) {
        return super.add(value * size());
      }
    }
    assertSameResult(
        _ -> {
          List<Integer> out = new Numbering();
          return i -> out.add(i);
        });
  }

  @Test
  void aListThatRefusesAdditions() {
    assertThrowsAtEachFault(
        UnsupportedOperationException.class,
        d -> {
          List<Object> fixed = Arrays.asList(1, 2);
          return i -> {
            d.total += d.x[i];
            if (i == d.fault) {
              fixed.add(i);
            }
            d.log.add(i);
            d.count++;
          };
        });
  }

  @Test
  void aNullBuilder() {
    assertThrowsAtEachFault(
        NullPointerException.class,
        d ->
            i -> {
              StringBuilder text = i == d.fault ? null : d.text;
              d.count++;
              text.append(i);
            });
  }

  @Test
  void anExceptionBetweenTwoAdditions() {
    assertThrowsAtEachFault(
        ArithmeticException.class,
        d ->
            i -> {
              d.log.add(i);
              d.log.add(5000 / (i - d.fault));
            });
  }
}
