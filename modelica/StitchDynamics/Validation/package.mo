within StitchDynamics;
package Validation "Models that assert their own known answers"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={Line(points={{-60,0},{-15,-50},{60,55}}, color={0,120,0}, thickness=2)}),
    Documentation(info="<html>
<p>Each model fails if a part departs from a closed form or from a published result.</p>
</html>"));
end Validation;
