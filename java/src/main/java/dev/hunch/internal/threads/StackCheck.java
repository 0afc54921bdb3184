package dev.hunch.internal.threads;

/** Makes a stack that is nearly full overflow now, and not half-way through a commit. */
public final class StackCheck {
  private static final int FRAMES = 2048;

  private StackCheck() {}

  public static void require() {
    var _ = descend(FRAMES);
  }

  public static boolean hasRoom() {
    try {
      require();
      return true;
    } catch (StackOverflowError nearlyFull) {
      return false;
    }
  }

  private static int descend(int frames) {
    return frames == 0 ? 0 : descend(frames - 1) + 1;
  }
}
