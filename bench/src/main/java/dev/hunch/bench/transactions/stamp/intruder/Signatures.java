package dev.hunch.bench.transactions.stamp.intruder;

import java.util.List;
import java.util.Locale;

/** The strings that mark an attack, in any case. */
final class Signatures {
  static final List<String> ALL =
      List.of(
          """
          admin adware alter backdoor beacon bind botnet breach brute bypass chmod chown clone
          crack crash crypt debug decoy drop dump escape eval exec exploit flood forge fuzz grant
          hack hijack hook implant inject jail keylog kill leak logon malware mount overflow passwd
          patch payload phish pivot poison probe proxy ransom relay replay root scan shadow shell
          smurf sniff spam spoof spyware sudo trojan tunnel union virus wipe worm xss zombie
          """
              .strip()
              .split("\\s+"));

  private Signatures() {}

  static boolean occurIn(String text) {
    String lowerCase = text.toLowerCase(Locale.ROOT);
    for (String signature : ALL) {
      if (lowerCase.contains(signature)) {
        return true;
      }
    }
    return false;
  }
}
