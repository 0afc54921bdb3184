import dev.hunch.IntAction
import scala.annotation.tailrec
import scala.collection.mutable.ArrayBuffer

/** The bodies of `ScalaTest`. */
object ScalaLoops {
  type Body = IntAction[RuntimeException]

  final class Totals(var count: Int, var sum: Double)

  def plusAssign(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body =
    i => sums(bin(i)) += x(i)

  def capturedVars(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body = {
    var total = 0.1
    var peak = 0.0
    var count = 0L
    i => {
      total += x(i)
      peak = math.max(peak, x(i))
      count += 1
    }
  }

  def whileLoops(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body =
    i => {
      var j = 0
      while (j <= bin(i)) {
        sums(j) += x(i)
        j += 1
      }
    }

  def fields(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body = {
    val totals = Array.fill(sums.length)(new Totals(0, 0.1))
    i => {
      totals(bin(i)).sum += x(i)
      totals(bin(i)).count += 1
    }
  }

  @tailrec
  private def gcd(one: Int, two: Int): Int = if (two == 0) one else gcd(two, one % two)

  def tailRecursion(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body =
    i => sums(gcd(i, 6)) += x(i)

  def rareDependence(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body =
    i => x(i) = x(if (i % 101 == 100) i - 20 else i) / 3 + 1

  def recurrence(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body = {
    var previous = 0.0
    i => {
      previous = previous / 2 + x(i)
      x(i) = previous
    }
  }

  def capturedArrayBuffer(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body = {
    val found = ArrayBuffer.empty[Int]
    i => if (x(i) > 0) found += i
  }

  def capturedRandom(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body = {
    val random = new scala.util.Random(1)
    i => sums(bin(i)) += random.nextDouble()
  }

  def forOverARange(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body =
    i => for (j <- 0 to bin(i)) sums(j) += x(i)

  def lazyValue(x: Array[Double], bin: Array[Int], sums: Array[Double]): Body = {
    lazy val scale = sums(0)
    i => sums(0) += (if (i < 35) x(i) else scale)
  }
}
