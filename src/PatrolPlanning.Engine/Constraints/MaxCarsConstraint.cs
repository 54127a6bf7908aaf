using Google.OrTools.Sat;
using PatrolPlanning.Engine.Scheduling;

namespace PatrolPlanning.Engine.Plans;

/// <summary>Caps the car-tours in the whole cycle.</summary>
internal sealed class MaxCarsConstraint : CapConstraint
{
    public override string Name => "maxCars";

    public override PlanField Field =>
        new(Path, "Car shifts, at most", FieldKind.Whole) { Hint = "In the whole day or week. Blank for no limit." };

    public override int? ValueIn(Constraints constraints) => constraints.MaxCars;

    public override Constraints With(Constraints constraints, int? value) => constraints with { MaxCars = value };

    public override void CheckRange(Constraints constraints, Faults faults) =>
        faults.InRange(constraints.MaxCars, 1, Limits.CarTours, Path);

    public override void AddRows(TourVariables program, int value)
    {
        var cars = program.Groups.Select(group => group.Cars);
        var tours = program.Groups.Select(group => group.Tours.Length);
        program.Model.Add(LinearExpr.WeightedSum(cars, tours) <= value);
    }

    public override (string Name, string Text) Assumption(int value) => ("Car shifts, at most", $"{value}");

    protected override long CountIn(Roster roster) => roster.Cars;

    protected override string Amount(int count) => Words.Count(count, "car shift");
}
