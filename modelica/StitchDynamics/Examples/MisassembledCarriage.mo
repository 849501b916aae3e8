within StitchDynamics.Examples;
model MisassembledCarriage "A book-sewing carriage whose rods differ in length and have play"
  extends Icons.Example;
  Machines.Carriage machine(linkage_mismatch=0.0008, linkage_backlash=0.0001)
    "The left rod is 0.8 mm too long"
    annotation (Placement(transformation(extent={{-30,-30},{30,30}})));
  annotation (
    experiment(StopTime=1.2, Interval=0.0005, Tolerance=1e-6),
    Documentation(info="<html>
<p>Plot <code>machine.left_force</code> and <code>machine.right_force</code>. The rods work against
each other, so the left one carries most of the load and more.</p>
</html>"));
end MisassembledCarriage;
