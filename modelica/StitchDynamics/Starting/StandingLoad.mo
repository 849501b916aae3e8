within StitchDynamics.Starting;
model StandingLoad "Machine that stands until the torque on it overcomes its resistance"
  parameter Units.Inertia J(min=0, start=1) "Inertia of all that turns";
  parameter Units.Torque torque(min=0, start=1) "Resistance, at rest and in motion";
  Interfaces.RotationalFlange_a flange "The driven shaft"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.BooleanOutput started "True once it has broken away"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Rotational.Inertia inertia(final J=J, phi(start=0, fixed=true), w(start=0, fixed=true))
    "All that turns" annotation (Placement(transformation(extent={{-50,-10},{-30,10}})));
  Rotational.BearingFriction friction(final torque=torque) "The resistance"
    annotation (Placement(transformation(extent={{10,-10},{30,10}})));
  discrete Units.Time breakaway_time(start=-1, fixed=true) "When it broke away; -1 before";
protected
  Boolean has_moved(start=false, fixed=true) "As started, one event iteration sooner";
equation
  has_moved = pre(has_moved) or abs(friction.mode) == 1 or torque <= 0;
  started = pre(has_moved);
  when started then
    breakaway_time = time;
  end when;
  connect(flange, inertia.flange_a) annotation (Line(points={{-100,0},{-50,0}}));
  connect(inertia.flange_b, friction.flange_a) annotation (Line(points={{-30,0},{10,0}}));
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-10},{-50,10}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{-50,-50},{70,60}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{-50,-65},{70,-50}}, lineColor={64,64,64}, fillColor={190,110,0},
        fillPattern=FillPattern.Solid),
      Line(points={{-70,-65},{90,-65}}, color={64,64,64}, thickness=0.5),
      Line(points={{0,-65},{0,-100}}, color={255,0,255}),
      Text(extent={{-150,70},{150,110}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>An inertia with dry friction, at rest at first. It tells when it first moves, which is where the
second stage of a start begins. It sticks again whenever it comes to rest.</p>
</html>"));
end StandingLoad;
