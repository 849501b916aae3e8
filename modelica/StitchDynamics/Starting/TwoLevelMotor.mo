within StitchDynamics.Starting;
model TwoLevelMotor "Motor with one constant torque for each stage of a start"
  parameter Units.Torque starting_torque(min=0, start=2) "Torque until limited is true";
  parameter Units.Torque limited_torque(min=0, start=1) "Torque from then on";
  input Real supply(unit="1") = 1 "Factor on the torque, which may vary: 0 switches the motor off"
    annotation (Dialog);
  Interfaces.BooleanInput limited "True in the second stage"
    annotation (Placement(transformation(origin={0,-120}, extent={{-20,-20},{20,20}}, rotation=90)));
  Interfaces.RotationalFlange_b flange "The driven shaft"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Units.Torque tau "Torque on the rotor";
equation
  tau = supply*(if limited then limited_torque else starting_torque);
  flange.tau = -tau;
  annotation (
    Icon(graphics={
      Rectangle(extent={{60,-10},{100,10}}, lineColor={64,64,64}, fillColor={192,192,192},
        fillPattern=FillPattern.HorizontalCylinder),
      Rectangle(extent={{-80,-55},{60,55}}, lineColor={64,64,64}, fillColor={0,128,255},
        fillPattern=FillPattern.HorizontalCylinder),
      Line(points={{-60,25},{-10,25},{-10,-15},{40,-15}}, color={0,0,0}, thickness=0.5),
      Line(points={{0,-55},{0,-100}}, color={255,0,255}),
      Text(extent={{-150,65},{150,105}}, lineColor={0,0,255}, textString="%name")}),
    Documentation(info="<html>
<p>The motor of hand calculations. Its torque does not depend on its speed, so it has no top speed,
and it stands for a real motor only in the first moments of a start.</p>
</html>"));
end TwoLevelMotor;
