package dev.hunch.internal.jit;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Tells which compilers this JVM has. The first use loads the management beans. */
public final class Jit {
  /** Whether hot code reaches C2. False if the JVM does not say. */
  public static final boolean HAS_C2 = hasC2();

  private Jit() {}

  private static boolean hasC2() {
    try {
      var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm.getVMOption("UseCompiler").getValue().equals("true")
          && vm.getVMOption("TieredStopAtLevel").getValue().equals("4")
          && !vm.getVMOption("CompilationMode").getValue().equals("quick-only");
    } catch (RuntimeException | LinkageError notHotSpot) {
      return false;
    }
  }
}
