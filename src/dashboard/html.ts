export interface PageResources {
  /** The origin that the script and the style sheet are served from. */
  source: string;
  script: string;
  styles: string;
}

/** The page's shell. It holds none of the user's text: that arrives in messages. */
export function dashboardHtml({ source, script, styles }: PageResources): string {
  const policy = `default-src 'none'; script-src ${source}; style-src ${source}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Referent Dashboard</title>
    <link rel="stylesheet" href="${styles}">
  </head>
  <body>
    <main id="dashboard"></main>
    <script src="${script}"></script>
  </body>
</html>`;
}
