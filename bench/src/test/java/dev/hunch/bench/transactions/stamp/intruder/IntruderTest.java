package dev.hunch.bench.transactions.stamp.intruder;

import static dev.hunch.bench.transactions.stamp.Solutions.assertWrong;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Solutions;
import dev.hunch.bench.transactions.stamp.Solutions.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class IntruderTest {
  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void threeThreadsFindTheSameAttacks(String algorithm) throws BadFileException {
    Problem problem = Solutions.load(new Intruder(), "intruder");
    Solution solution = Solutions.transactional(problem, algorithm, 3);
    assertEquals(Solutions.sequential(problem), solution.answer());
    // Three blocks for each packet, and one for each thread to find that none is left.
    assertEquals(3L * new Traffic(2048, 4, 10, 1).packets() + 3, solution.blocks().commits());
  }

  @ParameterizedTest
  @CsvSource({"-a100 -l40 -n100, 100", "-a100 -l1 -n1, 1", "-a0 -l2 -n100, 0"})
  void findsWhatWasPlanted(String flags, int attacks) throws BadFileException {
    Problem problem = Solutions.load(new Intruder(), flags);
    assertEquals(attacks + " attacks found", Solutions.sequential(problem));
    assertEquals(attacks + " attacks found", Solutions.transactional(problem, "auto", 2).answer());
  }

  @Test
  void theSeedChangesTheTraffic() throws BadFileException {
    assertNotEquals(
        Solutions.load(new Intruder(), "-n100 -s1").input(),
        Solutions.load(new Intruder(), "-n100 -s2").input());
  }

  @Test
  void aFlowThatIsLostGarbledOrRepeatedFailsTheCheck() {
    Traffic traffic = new Traffic(1, 8, 0, 1);
    Detector detector = new Detector(traffic);
    assertWrong(detector::check, "scanned 0 times");
    detector.scan(new Message(0, traffic.original(0) + "!"));
    assertWrong(detector::check, "not reassembled");
    detector.scan(new Message(0, traffic.original(0)));
    assertWrong(detector::check, "scanned 2 times");
  }

  @ParameterizedTest
  @CsvSource({"-a101, -a must", "-n0, -n must", "-l0, -l must", "-l2000000000, -l must"})
  void badFlagsAreNamed(String flags, String start) {
    Solutions.assertRefused(new Intruder(), flags, start);
  }
}
