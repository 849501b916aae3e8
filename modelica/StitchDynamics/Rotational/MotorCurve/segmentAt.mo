within StitchDynamics.Rotational.MotorCurve;
function segmentAt "Segment of a curve that holds a speed"
  extends Icons.Function;
  input Units.AngularVelocity w "The speed";
  input Integer points "Points in use";
  input Units.AngularVelocity speed[:] "Speeds, rising";
  output Integer segment "Index of the point at which the segment starts";
algorithm
  segment := 1;
  for i in 2:size(speed, 1) loop
    if i < points and w > speed[i] then
      segment := i;
    end if;
  end for;
  annotation (Documentation(info="<html>
<p>The first and the last segment reach on beyond the points.</p>
</html>"));
end segmentAt;
