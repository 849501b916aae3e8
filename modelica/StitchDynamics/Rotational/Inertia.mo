within StitchDynamics.Rotational;
model Inertia "Rigid body with a constant moment of inertia"
  extends PartialShaft;
  parameter Units.Inertia J(min=0, start=1) "Moment of inertia";
  Units.AngularAcceleration a "Acceleration";
  Units.Energy energy "Kinetic energy";
equation
  a = der(w);
  J*a = flange_a.tau + flange_b.tau;
  energy = J*w^2/2;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-50,-55},{50,55}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Text(extent={{-150,65},{150,105}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>A flywheel, a pulley or a rotor.</p>
</html>"));
end Inertia;
