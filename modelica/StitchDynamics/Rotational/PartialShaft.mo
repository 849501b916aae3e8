within StitchDynamics.Rotational;
partial model PartialShaft "Rigid piece of shaft between two flanges"
  extends Interfaces.RotationalTwoFlanges;
  Units.Angle phi "Angle";
  Units.AngularVelocity w "Speed";
equation
  phi = flange_a.phi;
  phi = flange_b.phi;
  w = der(phi);
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-10},{100,10}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder)}),
    Documentation(info="<html>
<p>A component that extends it adds one equation: the balance of its torques.</p>
</html>"));
end PartialShaft;
