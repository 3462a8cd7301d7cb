<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="cdsxlTab" label="cdsxl">
        <group id="cdsxlCurves" label="Curves">
          <button id="cdsxlStrip" label="Strip selected range" size="large" imageMso="ChartTypeLineInsertGallery"
                  onAction="CdsxlStrip"
                  supertip="Writes live formulas and a chart beside the selected quotes: a curve, a grid, a history or a list of bonds. Anything that it must ask gets an empty yellow cell. No cell is overwritten."/>
          <button id="cdsxlCheckRange" label="Check range" size="large" imageMso="DataValidation" onAction="CdsxlCheckRange"
                  supertip="Shows how cdsxl reads the selected table: its layout, what each column is, and any doubt. Nothing is written."/>
          <editBox id="cdsxlRecovery" label="Recovery" sizeString="continuous" getText="CdsxlGetRecovery"
                   onChange="CdsxlRecoveryChange" supertip="The recovery rate that Strip starts from, such as 40%."/>
          <dropDown id="cdsxlModel" label="Model" sizeString="continuous" getSelectedItemID="CdsxlGetModel"
                    onAction="CdsxlModelChange" supertip="The default is simple for a table with bond prices, and otherwise isda.">
            <item id="default" label="default"/>
            <item id="simple" label="simple"/>
            <item id="full" label="full"/>
            <item id="accrual" label="accrual"/>
            <item id="discrete" label="discrete"/>
            <item id="midpoint" label="midpoint"/>
            <item id="exact" label="exact"/>
            <item id="continuous" label="continuous"/>
            <item id="triangle" label="triangle"/>
            <item id="isda" label="isda"/>
          </dropDown>
        </group>
        <group id="cdsxlHelp" label="Help">
          <button id="cdsxlExplainError" label="Explain error" size="large" imageMso="ErrorChecking"
                  onAction="CdsxlExplainError" supertip="Says why the selected cell shows an error, and what would work."/>
          <button id="cdsxlOpenSamples" label="Open samples" imageMso="FileOpen" onAction="CdsxlOpenSamples"
                  supertip="Opens the sample workbooks, read-only."/>
          <button id="cdsxlSelfTest" label="Self-test" imageMso="AcceptInvitation" onAction="CdsxlSelfTest"
                  supertip="Recalculates published examples in this Excel, beside the published figures."/>
          <button id="cdsxlRestartPython" label="Restart Python" imageMso="Refresh" onAction="CdsxlRestartPython"
                  supertip="Starts a new Python and, unless calculation is manual, recalculates every open workbook."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
