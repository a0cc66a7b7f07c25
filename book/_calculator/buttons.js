// Written into a chapter's page. A button shows only where it can work, and loads the rest.

for (const button of document.querySelectorAll(".live-figure > button")) {
  button.hidden = location.protocol === "file:";
  button.onclick = async () => {
    const message = button.nextElementSibling;
    message.textContent = "Loading…";
    try {
      await (Loader.figures ??= Loader.add(LIVE.files));
      message.textContent = "";
      toggleFigure(button);
    } catch (error) {
      message.textContent = Loader.explain(error);
    }
  };
}
