package dev.hunch.sources;

/** An object for loops to work on. */
public class Cell {
  public final int id;
  public int count;
  public double x;
  public boolean flag;
  public int[] data = {1, 2, 3, 4, 5, 6};
  public Object tag;
  public Cell next;

  public Cell(int id) {
    this.id = id;
  }

  public void move(double by) {
    x += by;
  }

  /** Moves in another way, but still only itself. */
  static final class Heavy extends Cell {
    Heavy(int id) {
      super(id);
    }

    @Override
    public void move(double by) {
      super.move(by / 2);
      count++;
    }
  }

  /** Moves another cell too. */
  static final class Tied extends Cell {
    private final Cell other;

    Tied(int id, Cell other) {
      super(id);
      this.other = other;
    }

    @Override
    public void move(double by) {
      x += other.x;
      other.x = other.x * 0.5 + by;
    }
  }
}
