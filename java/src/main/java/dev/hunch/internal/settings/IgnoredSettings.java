package dev.hunch.internal.settings;

import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import dev.hunch.internal.settings.HardwareSettings.BindingName;
import dev.hunch.internal.settings.HardwareSettings.Use;
import dev.hunch.internal.settings.Settings.Consistency;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the settings that differ from their defaults, but that other settings leave without effect.
 */
public final class IgnoredSettings {
  private final List<String> found = new ArrayList<>();

  private IgnoredSettings() {}

  /**
   * Each such setting with its cause, or null if there is none.
   *
   * @param lacksProtocols whether the loop is of a kind that no forced protocol serves
   */
  public static @Nullable String inWords(Settings settings, boolean lacksProtocols) {
    IgnoredSettings ignored = new IgnoredSettings();
    ignored.addOfLoops(settings, lacksProtocols);
    ignored.addOfBlocks(settings.atomic());
    return ignored.found.isEmpty() ? null : String.join("; ", ignored.found);
  }

  private void addOfLoops(Settings settings, boolean lacksProtocols) {
    ProtocolName protocol = lacksProtocols ? ProtocolName.AUTO : settings.protocol();
    if (protocol != settings.protocol()) {
      found.add("hunch.protocol, as only Hunch arrays are tracked here");
    }
    boolean invalidates = protocol == ProtocolName.INVALIDATION;
    if (settings.consistency() != Consistency.SERIALIZABLE
        && !(invalidates || protocol == ProtocolName.TIMESTAMP)) {
      add("hunch.consistency", "the protocols timestamp and invalidation");
    }
    if (settings.signatureBits() != Settings.AUTO_SIGNATURE_BITS
        && !(invalidates || protocol == ProtocolName.SIGNATURE)) {
      add("hunch.signature-bits", "the protocols signature and invalidation");
    }
    if (settings.simd() != Choice.AUTO && protocol == ProtocolName.VERSION_COPY) {
      found.add("hunch.simd, as version-copy has no vector code");
    }
  }

  private void addOfBlocks(AtomicSettings atomic) {
    if (atomic.algorithm() != AlgorithmName.SIGNATURE
        && atomic.algorithm() != AlgorithmName.SIGNATURE_EAGER) {
      if (atomic.readSignatureBits() != AtomicSettings.DEFAULT_BITS) {
        add("hunch.read-signature-bits", "hunch.atomic=signature and signature-eager");
      }
      if (atomic.writeSignatureBits() != AtomicSettings.DEFAULT_BITS) {
        add("hunch.write-signature-bits", "hunch.atomic=signature and signature-eager");
      }
    }
    Use use = atomic.hardware().use();
    if (atomic.hardware().binding() == BindingName.JNI && (use == Use.BODY || use == Use.OFF)) {
      add("hunch.htm-binding", "hunch.htm=auto and commit");
    }
  }

  private void add(String key, String users) {
    found.add(key + ", which serves only " + users);
  }
}
