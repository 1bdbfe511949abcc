package dev.grantfree.recover.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The ridge regression of one observation on a changing set of columns.
 *
 * <p>With G = AᴴA + ρI and H the inverse of its block for the members, each member has a row that
 * holds H at the members and H·G at the other columns (Goodnight's sweep operator). So a column
 * enters or leaves in k·n steps, and the cost of every such move is known without making it.
 */
final class Subset {
  static final int NONE = -1;

  /** A column with less energy outside the members' span cannot enter. */
  private static final double DEPENDENT = 1e-9;

  private final Evidence evidence;
  private final double ridge;
  private final int parts;
  private final List<Member> members = new ArrayList<>();
  private final boolean[] inside;

  /** For each other column, its energy outside the members' span, and aᴴ times the residual. */
  private final double[] remainders;

  private final double[][][] correlations;
  private double misfit;
  private double logDeterminant;

  /** {@code weights} has an entry for each antenna. */
  private record Member(int device, double[][] row, double[][] weights) {
    double inverse() {
      return row[0][device];
    }

    /** By how much the misfit would rise without it. */
    double loss() {
      return Planes.energy(weights) / inverse();
    }
  }

  /** The member at position {@code leaving} gives way to {@code entering}; either may be NONE. */
  record Move(int leaving, int entering, double cost) {}

  Subset(Evidence evidence, double ridge, int... devices) {
    int n = evidence.model().devices();
    this.evidence = evidence;
    this.ridge = ridge;
    this.parts = evidence.model().parts();
    this.inside = new boolean[n];
    this.remainders = new double[n];
    Arrays.setAll(remainders, j -> evidence.columns().norm(j) > 0 ? 1 + ridge : 0);
    this.correlations =
        Arrays.stream(evidence.correlations()).map(Planes::copy).toArray(double[][][]::new);
    this.misfit = evidence.energy();
    for (int device : devices) {
      add(device);
    }
  }

  int size() {
    return members.size();
  }

  /** In the order in which they entered. */
  int[] devices() {
    return members.stream().mapToInt(Member::device).toArray();
  }

  double ridge() {
    return ridge;
  }

  /** ‖Y − A X‖² + ρ‖X‖². */
  double misfit() {
    return misfit;
  }

  double cost() {
    return evidence.cost(size(), misfit, logDeterminant);
  }

  /**
   * Takes the misfit from the residual itself. With nearly dependent members the running one can be
   * far too small, and a useless set would look like a perfect one.
   */
  void checkMisfit() {
    misfit = evidence.residual(signal()) + ridge * weightEnergy();
  }

  double weightEnergy() {
    return members.stream().mapToDouble(member -> Planes.energy(member.weights)).sum();
  }

  double weightEnergy(int position) {
    return Planes.energy(members.get(position).weights);
  }

  SignalRows signal() {
    double[][] weights = new double[size()][evidence.model().planes()];
    for (int k = 0; k < size(); k++) {
      double[][] own = members.get(k).weights;
      Arrays.setAll(weights[k], plane -> own[plane % parts][plane / parts]);
    }
    return evidence.columns().signal(devices(), weights);
  }

  /** The devices, members or not, whose presence lowers the misfit by more than {@code least}. */
  int[] worthMoreThan(double least) {
    return IntStream.concat(
            members.stream().filter(member -> member.loss() > least).mapToInt(Member::device),
            IntStream.range(0, inside.length)
                .filter(j -> mayEnter(j) && correlation(j) / remainders[j] > least))
        .sorted()
        .toArray();
  }

  /**
   * The column that correlates most with the residual, as OMP chooses, or with {@code projected}
   * the one that lowers it most.
   */
  int mostCorrelated(boolean projected) {
    int best = NONE;
    double most = 0;
    for (int j = 0; j < inside.length; j++) {
      double gain = mayEnter(j) ? correlation(j) / (projected ? remainders[j] : 1) : 0;
      if (gain > most) {
        most = gain;
        best = j;
      }
    }
    return best;
  }

  /** The cheapest of all moves by one column; its cost is infinite if there is none. */
  Move bestMove() {
    Move best = new Move(NONE, NONE, Double.POSITIVE_INFINITY);
    int next = mostCorrelated(true);
    if (next != NONE && size() < evidence.equations().rank()) {
      double lowered = misfit - correlation(next) / remainders[next];
      double logVolume = logDeterminant + Math.log(remainders[next] / ridge);
      best = new Move(NONE, next, evidence.cost(size() + 1, lowered, logVolume));
    }
    for (int k = 0; k < size(); k++) {
      best = cheaper(best, cheaper(removal(k), exchange(k)));
    }
    return best;
  }

  private Move removal(int position) {
    Member member = members.get(position);
    double logVolume = logDeterminant + Math.log(member.inverse() * ridge);
    return new Move(position, NONE, evidence.cost(size() - 1, misfit + member.loss(), logVolume));
  }

  /** The best replacement for one member; its cost is infinite if there is none. */
  Move exchange(int position) {
    Member member = members.get(position);
    double scale = 1 / member.inverse();
    int best = NONE;
    double most = 0;
    for (int j = 0; j < inside.length; j++) {
      double real = member.row[0][j] * scale;
      double imaginary = Planes.imaginary(member.row, j) * scale;
      double remainder = remainders[j] + (real * real + imaginary * imaginary) * member.inverse();
      double gain = 0;
      for (int antenna = 0; antenna < correlations.length; antenna++) {
        double x = member.weights[0][antenna];
        double y = Planes.imaginary(member.weights, antenna);
        double re = correlations[antenna][0][j] + real * x + imaginary * y;
        double im = Planes.imaginary(correlations[antenna], j) + real * y - imaginary * x;
        gain += re * re + im * im;
      }
      if (gain > most * remainder && !inside[j] && remainder > DEPENDENT) {
        most = gain / remainder;
        best = j;
      }
    }
    if (best == NONE) {
      return new Move(NONE, NONE, Double.POSITIVE_INFINITY);
    }
    double growth = member.inverse() * remainders[best] + Planes.energy(member.row, best);
    double changed = misfit + member.loss() - most;
    return new Move(
        position, best, evidence.cost(size(), changed, logDeterminant + Math.log(growth)));
  }

  void make(Move move) {
    if (move.leaving != NONE) {
      remove(move.leaving);
    }
    if (move.entering != NONE) {
      add(move.entering);
    }
  }

  /** Returns false, and changes nothing, for a member or a column that the members span. */
  boolean add(int device) {
    if (!mayEnter(device)) {
      return false;
    }
    double[][] gram = evidence.columns().gram(device);
    double[][] row = new double[parts][inside.length];
    for (int j = 0; j < inside.length; j++) {
      if (!inside[j]) {
        Planes.set(row, j, gram[0][j], -Planes.imaginary(gram, j));
      }
    }
    for (Member member : members) {
      Planes.add(-gram[0][member.device], Planes.imaginary(gram, member.device), member.row, row);
    }
    double pivot = remainders[device];
    double[][] weights = new double[parts][correlations.length];
    for (int antenna = 0; antenna < correlations.length; antenna++) {
      double[][] own = correlations[antenna];
      Planes.set(weights, antenna, own[0][device], Planes.imaginary(own, device));
    }
    Planes.set(row, device, 1, 0);
    Planes.scale(1 / pivot, row);
    Planes.scale(1 / pivot, weights);
    Member entering = new Member(device, row, weights);
    eliminate(entering, 1);
    shift(entering, -pivot);
    members.add(entering);
    inside[device] = true;
    logDeterminant += Math.log(pivot / ridge);
    return true;
  }

  private void remove(int position) {
    Member leaving = members.remove(position);
    double pivot = 1 / leaving.inverse();
    Planes.set(leaving.row, leaving.device, 1, 0);
    eliminate(leaving, pivot);
    remainders[leaving.device] = 0;
    for (double[][] own : correlations) {
      Planes.set(own, leaving.device, 0, 0);
    }
    shift(leaving, pivot);
    inside[leaving.device] = false;
    logDeterminant -= Math.log(pivot / ridge);
  }

  /** One step of Gauss-Jordan elimination on the other members' rows. */
  private void eliminate(Member pivot, double scale) {
    for (Member member : members) {
      double real = -scale * member.row[0][pivot.device];
      double imaginary = -scale * Planes.imaginary(member.row, pivot.device);
      Planes.set(member.row, pivot.device, 0, 0);
      Planes.add(real, imaginary, pivot.row, member.row);
      Planes.add(real, imaginary, pivot.weights, member.weights);
    }
  }

  /** Updates the other columns and the misfit as a member leaves (a positive factor) or enters. */
  private void shift(Member member, double factor) {
    double[][] conjugate = member.row.clone();
    if (parts == 2) {
      conjugate[1] = new double[inside.length];
      Planes.add(-1, member.row[1], conjugate[1]);
    }
    for (int antenna = 0; antenna < correlations.length; antenna++) {
      double real = factor * member.weights[0][antenna];
      double imaginary = factor * Planes.imaginary(member.weights, antenna);
      Planes.add(real, imaginary, conjugate, correlations[antenna]);
    }
    for (int j = 0; j < inside.length; j++) {
      remainders[j] += factor * Planes.energy(member.row, j);
    }
    misfit += factor * Planes.energy(member.weights);
  }

  private boolean mayEnter(int device) {
    return !inside[device] && remainders[device] > DEPENDENT;
  }

  private double correlation(int device) {
    double sum = 0;
    for (double[][] own : correlations) {
      sum += Planes.energy(own, device);
    }
    return sum;
  }

  private static Move cheaper(Move first, Move second) {
    return second.cost < first.cost ? second : first;
  }
}
