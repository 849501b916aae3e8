within StitchDynamics;
package Starting "Parts that soften the start of a machine"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={
      Line(points={{0,0},{12,12},{0,28},{-30,0},{0,-38},{46,0},{0,56},{-64,0},{0,-72},{78,0}},
        color={64,64,64}, thickness=0.5, smooth=Smooth.Bezier)}),
    Documentation(info="<html>
<p>A spiral spring between a motor and its machine winds up while the machine stands, so that the
starting torque reaches the machine slowly. An overrunning clutch keeps the spring from being wound
backwards. The idea is G. M. Drapak's, in <i>Impact device with coil springs to reduce dynamic loads
in the drive knitting machines</i>.</p>
<p>Every part here is driven at <code>flange_a</code>, in the positive direction.</p>
</html>"));
end Starting;
