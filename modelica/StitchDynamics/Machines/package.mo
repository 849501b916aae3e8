within StitchDynamics;
package Machines "Whole machines, as they are exported to FMUs"
  extends StitchDynamics.Icons.Package;
  annotation (
    Icon(graphics={Polygon(
      points={{-75,-60},{75,-60},{75,-40},{62,-40},{62,55},{-62,55},{-62,-5},{-50,-5},{-48,-32},
        {-46,-5},{-34,-5},{-34,22},{28,22},{28,-40},{-75,-40},{-75,-60}},
      lineColor={64,64,64}, fillColor={160,160,164}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Each machine is a diagram of the library's parts. Its parameters are named after the keys of a case file, and its outputs are what a study reads.</p>
</html>"));
end Machines;
