within StitchDynamics.Rotational;
package MotorCurve "An induction motor's torque against its speed"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={
      Line(points={{-70,20},{0,35},{45,80},{70,-70}}, color={64,64,64}, smooth=Smooth.Bezier)}),
    Documentation(info="<html>
<p>Where a motor's curve meets a load's, in closed form, so that a machine can start at a steady
speed without iteration.</p>
</html>"));
end MotorCurve;
