// What Dash and its components put on the page. Their Python packages ship no types.
interface Window {
  React: any;
  ReactDOM: any;
  Plotly: any;
  dash_ag_grid: any;
  dash_clientside: any;
}
