package dev.neume.score.rhythm;

import dev.neume.score.network.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Groups a pulse into bars, by a Viterbi search over the length of bar and each beat's place. */
final class BarLines {
  /**
   * The cost of a lone bar with a beat too many or too few. Where a beat was miscounted, one such
   * bar reads far better than every later bar line in the wrong place.
   */
  private static final double ODD_BAR_COST = 10;

  /** An even pulse cannot have miscounted, so there such a bar must be the composer's. */
  private static final double EVEN_ODD_BAR_COST = 30;

  private static final double CHANGE_COST = 30;

  /** What each beat outside the prevailing metre costs. */
  private static final double OTHER_METRE_COST = 1.5;

  /** How far a bar line is believed that the network expects of a bar of another length. */
  private static final double OTHER_LENGTH_SHARE = 0.1;

  private static final double DOUBT = 0.01;
  private static final double NEVER = 1e9;

  /** A place in a bar of some length. The place after the last is a beat too many. */
  private record State(int barLength, int place) {}

  /**
   * The state that a given bar line asks of a beat. The networks put that beat {@code shift} places
   * later, and are taken to be as wrong everywhere: else they would undo the correction at once.
   */
  private record Pin(int beat, State state, int shift) {}

  private final Pulse pulse;
  private final BarProbabilities beliefs;
  private final GivenRhythm given;
  private final double[] downbeatScores;
  private final Map<Integer, double[][]> scoresByLength = new HashMap<>();

  /**
   * @param downbeatScores what else speaks for a bar line at each beat, in nats
   */
  BarLines(Pulse pulse, BarProbabilities beliefs, double[] downbeatScores, GivenRhythm given) {
    this.pulse = pulse;
    this.beliefs = beliefs;
    this.downbeatScores = downbeatScores;
    this.given = given;
  }

  /** The best barring, and unless a bar line was given, the best that shares none with it. */
  List<BarredPulse> inMetre(Metre metre) {
    BarredPulse best = search(metre, downbeatScores, Optional.empty());
    if (given.downbeat().isPresent()) {
      long barLine = Math.round(pulse.position(given.downbeat().get()));
      int beat = (int) Math.max(0, Math.min(pulse.count() - 1, barLine));
      int barLength = best.barLengths()[beat];
      int place = Math.floorMod(beat - barLine, barLength);
      Pin pin = new Pin(beat, new State(barLength, place), best.places()[beat] - place);
      return List.of(pin.shift == 0 ? best : search(metre, downbeatScores, Optional.of(pin)));
    }
    double[] elsewhere = downbeatScores.clone();
    Arrays.stream(best.downbeats()).forEach(b -> elsewhere[b] -= EVEN_ODD_BAR_COST);
    return List.of(best, search(metre, elsewhere, Optional.empty()));
  }

  /** The mean over the beats of what speaks for their places. */
  double fit(BarredPulse barring) {
    double sum = 0;
    for (int b = 0; b < pulse.count(); b++) {
      sum += scores(barring.barLengths()[b])[b][barring.places()[b]];
    }
    return sum / pulse.count();
  }

  private BarredPulse search(Metre metre, double[] atBarLine, Optional<Pin> pin) {
    State[] states = states(metre);
    int count = pulse.count();
    int[][] from = new int[count][states.length];
    double[] totals = new double[states.length];
    double[] before = new double[states.length];
    double[][][] scores = new double[states.length][][];
    Arrays.setAll(scores, s -> scores(states[s].barLength));
    int shift = pin.map(Pin::shift).orElse(0);
    int pinned = pin.map(Pin::beat).orElse(-1);
    for (int b = 0; b < count; b++) {
      System.arraycopy(totals, 0, before, 0, totals.length);
      int ended = bestWholeBar(states, before);
      for (int s = 0; s < states.length; s++) {
        State state = states[s];
        if (b == 0) {
          totals[s] = state.place == state.barLength ? -NEVER : 0;
        } else if (state.place > 0) {
          from[b][s] = s - 1;
          totals[s] = before[s - 1] - (state.place == state.barLength ? oddBarCost(b, state) : 0);
        } else {
          from[b][s] = ended;
          totals[s] = before[ended] - CHANGE_COST;
          for (int last = Math.max(0, state.barLength - 3); last <= state.barLength; last++) {
            int missing = state.barLength - 1 - last;
            double total =
                before[s + last] - (missing > 0 ? oddBarCost(b, state) * (1 + missing) / 2 : 0);
            if (total > totals[s]) {
              totals[s] = total;
              from[b][s] = s + last;
            }
          }
        }
        int believed =
            shift == 0 ? state.place : Math.floorMod(state.place + shift, state.barLength);
        totals[s] += scores[s][b][believed] + (believed == 0 ? atBarLine[b] : 0);
        totals[s] -= state.barLength == states[0].barLength ? 0 : OTHER_METRE_COST;
        totals[s] -= b == pinned && !state.equals(pin.orElseThrow().state) ? NEVER : 0;
      }
    }
    int s = 0;
    for (int other = 1; other < states.length; other++) {
      s = totals[other] > totals[s] ? other : s;
    }
    int[] places = new int[count];
    int[] barLengths = new int[count];
    for (int b = count - 1; b >= 0; b--) {
      places[b] = states[s].place;
      barLengths[b] = states[s].barLength;
      s = from[b][s];
    }
    return new BarredPulse(pulse, metre, places, barLengths);
  }

  /** Of the states that complete a bar, after which the metre may change. */
  private static int bestWholeBar(State[] states, double[] totals) {
    int best = states[0].barLength - 1;
    for (int first = 0; first < states.length; first += states[first].barLength + 1) {
      int last = first + states[first].barLength - 1;
      best = totals[last] > totals[best] ? last : best;
    }
    return best;
  }

  /** The opening bars are never odd: they decide the time signature. */
  private double oddBarCost(int b, State state) {
    if (b <= 2 * state.barLength || (pulse.even() && given.metre().isPresent())) {
      return NEVER;
    }
    return pulse.even() ? EVEN_ODD_BAR_COST : ODD_BAR_COST;
  }

  /** What speaks for each place of each beat, in bars of some length. */
  private double[][] scores(int barLength) {
    return scoresByLength.computeIfAbsent(
        barLength,
        length -> {
          double[][] scores = new double[pulse.count()][length + 1];
          for (int b = 0; b < scores.length; b++) {
            for (int place = 0; place <= length; place++) {
              scores[b][place] = score(b, length, place);
            }
          }
          return scores;
        });
  }

  private double score(int b, int barLength, int place) {
    double down = beliefs.downbeat[b];
    double anyLength = place == 0 ? down : (1 - down) / Math.max(1, barLength - 1);
    double own = place < barLength ? beliefs.place(b, barLength, place) : 0;
    return PortableMath.ln(DOUBT + own + OTHER_LENGTH_SHARE * Math.max(0, anyLength));
  }

  /** A change between two beats and four is not sought, as nothing in the sound marks it. */
  private State[] states(Metre metre) {
    List<Integer> barLengths = new ArrayList<>(List.of(metre.beats()));
    if (given.metre().isEmpty()) {
      BarProbabilities.BAR_LENGTHS.stream()
          .filter(other -> other != metre.beats() && other * metre.beats() != 8)
          .filter(other -> other <= 4 || !metre.compound())
          .forEach(barLengths::add);
    }
    List<State> states = new ArrayList<>();
    for (int barLength : barLengths) {
      for (int place = 0; place <= barLength; place++) {
        states.add(new State(barLength, place));
      }
    }
    return states.toArray(State[]::new);
  }
}
