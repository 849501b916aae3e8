within StitchDynamics.Rotational.MotorCurve;
function catalogueSpeed "Steady speed on a curve that is given by catalogue data"
  extends Icons.Function;
  input Units.AngularVelocity synchronous_speed "Speed at no torque";
  input Units.RotationalDamping gain "Torque per slip speed, near the synchronous speed";
  input Real bend(unit="N.m.s2/rad2") "Torque per slip speed squared";
  input Units.AngularVelocity breakdown_speed "Speed at which the parabola ends";
  input Units.Torque breakdown_torque "Torque there";
  input Units.Torque starting_torque "Torque at rest";
  input Units.Torque load "Load at rest";
  input Units.RotationalDamping load_slope "Load gained per unit of speed";
  output Units.AngularVelocity w "Highest speed at which the motor carries the load; 0 if none";
protected
  Units.Torque top_load "Load at the synchronous speed";
  Real discriminant "Of the parabola less the load";
  Units.AngularVelocity on_parabola "Where they meet, if they do";
  Units.Torque shortfall "Load less the motor's torque, at the breakdown speed";
algorithm
  top_load := load + load_slope*synchronous_speed;
  discriminant := (gain + load_slope)^2 + 4*bend*top_load;
  on_parabola := synchronous_speed - 2*top_load/(gain + load_slope + sqrt(max(discriminant, 0)));
  shortfall := load + load_slope*breakdown_speed - breakdown_torque;
  if shortfall <= 0 or (discriminant >= 0 and on_parabola >= breakdown_speed) then
    w := on_parabola;
  elseif starting_torque > load then
    w := breakdown_speed*(starting_torque - load)/(starting_torque - load + shortfall);
  else
    w := 0;
  end if;
  annotation (Documentation(info="<html>
<p>The root on the parabola, or failing that the root on the straight line below it.</p>
</html>"));
end catalogueSpeed;
