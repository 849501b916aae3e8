within StitchDynamics.Rotational.MotorCurve;
function measuredSpeed "Steady speed on a measured curve"
  extends Icons.Function;
  input Integer points "Points in use";
  input Units.AngularVelocity speed[:] "Speeds, rising from 0";
  input Units.Torque torque[:] "Torques, the last of them 0 or less";
  input Units.Torque load "Load at rest";
  input Units.RotationalDamping load_slope "Load gained per unit of speed";
  output Units.AngularVelocity w "Highest speed at which the motor carries the load; 0 if none";
protected
  Units.Torque before "Motor's torque less the load, at a segment's start";
  Units.Torque after "The same at its end";
algorithm
  w := 0;
  for i in 2:size(speed, 1) loop
    before := torque[i - 1] - load - load_slope*speed[i - 1];
    after := torque[i] - load - load_slope*speed[i];
    if i <= points and before > 0 and after <= 0 then
      w := speed[i - 1] + (speed[i] - speed[i - 1])*before/(before - after);
    end if;
  end for;
  annotation (Documentation(info="<html>
<p>The last place where the straight segments fall through the load.</p>
</html>"));
end measuredSpeed;
