// The bodies of KotlinTest.

import dev.hunch.IntAction
import kotlin.math.max
import kotlin.random.Random

typealias Body = IntAction<RuntimeException>

enum class Sign { UP, DOWN, FLAT }

class Totals(var count: Int = 0, var sum: Double = 0.1)

fun plusAssign(x: DoubleArray, bin: IntArray, sums: DoubleArray) = Body { i ->
    sums[bin[i]] += x[i]
    sums[0]--
}

fun capturedVars(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    var total = 0.1
    var peak = 0.0
    var count = 0L
    return Body { i ->
        total += x[i]
        peak = max(peak, x[i])
        count++
    }
}

fun ranges(x: DoubleArray, bin: IntArray, sums: DoubleArray) = Body { i ->
    for (j in 0 until bin[i]) sums[j] += x[i]
    for (j in bin[i] downTo 1) sums[j] -= 0.1
    for (j in sums.indices) if (j in 2..bin[i]) sums[j] += 0.3
    repeat(2) { sums[it] += 0.7 }
}

/** A step is a call of the standard library. */
fun steppedRanges(x: DoubleArray, bin: IntArray, sums: DoubleArray) = Body { i ->
    for (j in 0..bin[i] step 2) sums[j] += x[i]
}

fun properties(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    val totals = Array(sums.size) { Totals() }
    return Body { i ->
        totals[bin[i]].sum += x[i]
        totals[bin[i]].count++
    }
}

fun enumWhen(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    val signs = Sign.entries.toTypedArray()
    return Body { i ->
        when (signs[bin[i] % 3]) {
            Sign.UP -> sums[0] += x[i]
            Sign.DOWN -> sums[1] -= x[i]
            Sign.FLAT -> sums[2]++
        }
    }
}

/** A public function checks its parameters, by a call of the standard library. */
fun addTo(sums: DoubleArray, at: Int, value: Double) {
    sums[at] += value
}

fun nullChecks(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    val rows = arrayOf(sums, null)
    return Body { i ->
        addTo(rows[0]!!, bin[i], x[i])
        rows[i % 2]?.let { it[0] += 1.0 }
    }
}

fun appends(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    val found = mutableListOf<Int>()
    return Body { i -> if (x[i] > 0) found += i }
}

fun rareDependence(x: DoubleArray, bin: IntArray, sums: DoubleArray) = Body { i ->
    x[i] = x[if (i % 101 == 100) i - 20 else i] / 3 + 1
}

fun recurrence(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    var previous = 0.0
    return Body { i ->
        previous = previous / 2 + x[i]
        x[i] = previous
    }
}

fun capturedRandom(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    val random = Random(1)
    return Body { i -> sums[bin[i]] += random.nextDouble() }
}

fun capturedMap(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    val first = mutableMapOf<Int, Double>()
    return Body { i -> sums[0] += first.getOrPut(i / 50) { x[i] } }
}

fun lazyValue(x: DoubleArray, bin: IntArray, sums: DoubleArray): Body {
    val scale by lazy(LazyThreadSafetyMode.NONE) { sums[0] }
    return Body { i -> sums[0] += if (i < 35) x[i] else scale }
}

/** The load throws, though its store is never reached. */
fun returnInSum(x: DoubleArray, bin: IntArray, sums: DoubleArray) = Body { i ->
    val place = if (i == 35) -1 else bin[i]
    sums[place] += if (place < 0) return@Body else x[i]
}
