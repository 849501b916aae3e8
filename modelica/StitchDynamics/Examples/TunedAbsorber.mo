within StitchDynamics.Examples;
model TunedAbsorber "A small tuned mass stills the head at one speed"
  extends Machines.Stand;
  parameter Units.Mass absorber_mass=3 "The added mass";
  parameter Real absorber_damping_ratio(min=0) = 0.02 "Of its spring";

  Translational.Pad absorber_spring(final c=absorber_mass*head_speed^2,
    final d=2*absorber_damping_ratio*absorber_mass*head_speed) "Tuned to the main shaft"
    annotation (Placement(transformation(extent={{10,95},{30,115}})));
  Translational.Mass absorber(final m=absorber_mass, s(fixed=true), v(fixed=true)) "On the head"
    annotation (Placement(transformation(extent={{45,95},{65,115}})));
equation
  connect(head.flange_b, absorber_spring.flange_a)
    annotation (Line(points={{0,80},{0,105},{10,105}}, color={0,127,0}));
  connect(absorber_spring.flange_b, absorber.flange_a)
    annotation (Line(points={{30,105},{45,105}}, color={0,127,0}));
  annotation (
    experiment(StopTime=1, Interval=0.0005, Tolerance=1e-6),
    Diagram(coordinateSystem(extent={{-140,-120},{140,120}})),
    Icon(coordinateSystem(extent={{-140,-120},{140,120}})),
    Documentation(info="<html>
<p>It shows how to extend the stand. Name this class in the <code>[modelica]</code> table of an
isolation case, and the transient levels are measured on it.</p>
</html>"));
end TunedAbsorber;
