within StitchDynamics;
package Constants "Mathematical and physical constants"
  extends StitchDynamics.Icons.Package;

  final constant Real pi=3.141592653589793 "Half a turn, in radians";
  final constant Units.Acceleration g=9.80665 "Standard gravity";

  annotation (
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, lineColor={96,96,96}, textString="pi")}),
    Documentation(info="<html>
<p>The constants that the library's parts share.</p>
</html>"));
end Constants;
