using System.Numerics;

namespace Mvga;

/// <summary>The arithmetic of one kind of number, real or complex. Derive from it to run the reference on yours.</summary>
public abstract class NumberKind<T>
{
    /// <summary>About how many decimal digits a number has.</summary>
    public abstract int Digits { get; }

    /// <summary>The number nearest to a double.</summary>
    public abstract T From(double x);

    /// <summary>The real part, rounded.</summary>
    public abstract double ToDouble(T x);

    /// <summary>a b + c.</summary>
    public abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>a / b.</summary>
    public abstract T Divide(T a, T b);

    /// <summary>The root of a number that is real and positive.</summary>
    public abstract T Sqrt(T x);

    /// <summary>The complex conjugate.</summary>
    public virtual T Conjugate(T x) => x;

    /// <summary>The absolute value, rounded.</summary>
    public virtual double Magnitude(T x) => Math.Abs(ToDouble(x));

    internal T Multiply(T a, T b) => MultiplyAdd(a, b, From(0));

    internal T Subtract(T a, T b) => MultiplyAdd(From(-1), b, a);

    internal T[] Zeros(int length) => [.. Enumerable.Repeat(From(0), length)];

    internal T[] Divided(T[] vector, T divisor) => Array.ConvertAll(vector, entry => Divide(entry, divisor));

    /// <summary>aᴴ b.</summary>
    internal T Dot(T[] a, T[] b)
    {
        T sum = From(0);
        for (int k = 0; k < a.Length; k++)
        {
            sum = MultiplyAdd(Conjugate(a[k]), b[k], sum);
        }

        return sum;
    }

    /// <summary>The Euclidean norm. The entries are scaled first, so that their squares stay in range.</summary>
    internal T Norm(T[] vector)
    {
        double largest = vector.Select(Magnitude).Aggregate(0.0, Math.Max);
        if (largest == 0)
        {
            return From(0);
        }

        T[] scaled = Divided(vector, From(largest));
        return Multiply(From(largest), Sqrt(Dot(scaled, scaled)));
    }

    internal double Length(T[] vector) => Magnitude(Norm(vector));

    /// <summary>target ← target + factor × vector.</summary>
    internal void AddMultiple(T[] target, T factor, T[] vector)
    {
        for (int k = 0; k < target.Length; k++)
        {
            target[k] = MultiplyAdd(factor, vector[k], target[k]);
        }
    }

    internal void SubtractMultiple(T[] target, T factor, T[] vector) =>
        AddMultiple(target, Subtract(From(0), factor), vector);
}

/// <summary>The kinds of number that need no library. Mvga.Testing adds numbers of any length.</summary>
public static class NumberKind
{
    /// <summary>Doubles, with 16 digits.</summary>
    public static NumberKind<double> Real { get; } = new Doubles();

    /// <summary>Pairs of doubles, with 32 digits.</summary>
    public static NumberKind<DoubleDouble> Extended { get; } = new DoubleDoubles();

    /// <summary>Complex numbers, with 16 digits.</summary>
    public static NumberKind<Complex> Complex { get; } = new Complexes();

    private sealed class Doubles : NumberKind<double>
    {
        public override int Digits => 16;

        public override double From(double x) => x;

        public override double ToDouble(double x) => x;

        public override double MultiplyAdd(double a, double b, double c) => (a * b) + c;

        public override double Divide(double a, double b) => a / b;

        public override double Sqrt(double x) => Math.Sqrt(x);
    }

    private sealed class Complexes : NumberKind<Complex>
    {
        public override int Digits => 16;

        public override Complex From(double x) => x;

        public override double ToDouble(Complex x) => x.Real;

        public override Complex MultiplyAdd(Complex a, Complex b, Complex c) => (a * b) + c;

        public override Complex Divide(Complex a, Complex b) => a / b;

        public override Complex Sqrt(Complex x) => Math.Sqrt(x.Real);

        public override Complex Conjugate(Complex x) => System.Numerics.Complex.Conjugate(x);

        public override double Magnitude(Complex x) => x.Magnitude;
    }
}
